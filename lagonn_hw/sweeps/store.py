"""The folder of a sweep: a manifest, and a log to which each finished chunk is appended."""

import hashlib
import json
import os
import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any, BinaryIO, Self

import numpy as np

from golden_model.controls import Controls
from golden_model.errors import InputError
from golden_model.parameters import Parameters
from golden_model.trials import Trials
from lagonn_hw.files.output import check_writable, format_json, write_file

STORE_FORMAT = "lagonn-sweep"
STORE_VERSION = 1

MANIFEST = "sweep.json"
LOG = "trials.jsonl"
RESULTS = "results.json"


@dataclass(frozen=True)
class Part:
    """A finished chunk, the version that ran it, and its model's revision in that version."""

    trials: Trials
    package_version: str
    revision: int


class Store:
    """The trials of one sweep. `parts[point][first_trial]` is a finished chunk.

    Until it is closed, or its process ends, no other store can open the folder.
    """

    def __init__(self, folder: Path, identity: dict[str, Any]) -> None:
        """Open or start the folder. One that is in use, or holds a different sweep, is refused."""
        self.folder = folder
        self.parts: dict[int, dict[int, Part]] = defaultdict(dict)
        self._version = version("lagonn-hw")
        wanted = {"format": STORE_FORMAT, "version": STORE_VERSION}
        wanted |= {"package_version": self._version, **identity}
        if self._stored_manifest(wanted) is None:  # so that a folder that is refused gets no log
            check_writable(folder, folder=True)
            folder.mkdir(parents=True, exist_ok=True)
        self._log = _opened(folder / LOG)
        try:
            self._lock()
            # Another sweep may have come and gone before the lock was ours.
            if (manifest := self._stored_manifest(wanted)) is None:
                write_file(folder / MANIFEST, format_json(manifest := wanted))
            # Each line names its sweep, for the file systems that have no locks.
            self._sweep = digest(manifest)
            self._begun_by = str(manifest.get("package_version"))
            self._read_log()
        except BaseException:
            self._log.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._log.close()

    @property
    def trial_count(self) -> int:
        return sum(len(part.trials.steps) for each in self.parts.values() for part in each.values())

    def check_writable(self) -> None:
        """Raise the OSError that storing trials or results would."""
        if not self._log.writable():
            (self.folder / LOG).open("ab").close()
        check_writable(self.folder / RESULTS)

    def add(self, point: int, first_trial: int, trials: Trials, revision: int) -> None:
        record = {
            "sweep": self._sweep,
            "package_version": self._version,
            "revision": revision,
            "point": point,
            "first_trial": first_trial,
            "steps": trials.steps.tolist(),
            "solved": trials.solved.tolist(),
            "flagged": trials.flagged.tolist(),
            "best_cost": trials.best_cost.tolist(),
            "cycles": None if trials.cycles is None else trials.cycles.tolist(),
        }
        line = json.dumps(record, separators=(",", ":")).encode() + b"\n"
        if self._log.seek(0, os.SEEK_END):
            self._log.seek(-1, os.SEEK_END)
            if self._log.read(1) != b"\n":  # a kill cut the last line short
                line = b"\n" + line
        self._log.write(line)
        self._log.flush()
        os.fsync(self._log.fileno())
        self._remember(record)

    def write_results(self, text: str) -> None:
        """Write the results. Another version's are kept beside them, as they may be quoted."""
        path = self.folder / RESULTS
        before = path.read_bytes() if path.exists() else b""
        with suppress(ValueError, KeyError, TypeError):
            author = json.loads(before)["package_version"]
            if author != self._version and re.fullmatch(r"[\w.+!]+", author):
                write_file(path.with_stem(f"{path.stem}-{author}"), before)
        if before != text.encode():
            write_file(path, text)

    def _remember(self, record: dict[str, Any]) -> None:
        """Take in a line of the log. Those of 0.1.0 lack the version, revision and `flagged`."""
        trials = Trials(
            steps=np.array(record["steps"], np.int64),
            solved=np.array(record["solved"], bool),
            flagged=np.array(record.get("flagged", record["solved"]), bool),
            best_cost=np.array(record["best_cost"], np.uint64),
            best_assignment=np.empty((len(record["steps"]), 0), bool),
            cycles=None if record["cycles"] is None else np.array(record["cycles"], np.float64),
        )
        self.parts[record["point"]][record["first_trial"]] = Part(
            trials, record.get("package_version", self._begun_by), record.get("revision", 1)
        )

    def _lock(self) -> None:
        """Lock the log. The system unlocks it when it is closed, so a kill leaves no lock."""
        try:
            import fcntl

            fcntl.flock(self._log, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                f"{self.folder} is in use by another run; wait for that to end, or choose another"
                " folder"
            ) from None
        except (ImportError, OSError):
            pass  # Windows and some cluster file systems have no such locks

    def _read_log(self) -> None:
        self._log.seek(0)
        for line in self._log:
            try:
                record = json.loads(line)
                if record["sweep"] == self._sweep:
                    self._remember(record)
            except (ValueError, KeyError, TypeError):
                continue  # the chunk of a damaged line is simply run again

    def _check_unused(self) -> None:
        for path in (self.folder / LOG, self.folder / RESULTS):
            if path.exists() and path.stat().st_size:
                raise InputError(
                    f"{path} is there without {MANIFEST}, so it is not of this sweep; choose "
                    "another folder"
                )

    def _stored_manifest(self, wanted: dict[str, Any]) -> dict[str, Any] | None:
        """The folder's manifest, or None if the folder is free to use."""
        path = self.folder / MANIFEST
        if not path.exists():
            self._check_unused()
            return None
        try:
            stored = json.loads(path.read_bytes())
        except ValueError:
            stored = None
        if not isinstance(stored, dict) or stored.get("format") != STORE_FORMAT:
            raise InputError(f"{path} is not the manifest of a sweep; choose another folder")
        if stored.get("version") != STORE_VERSION:
            raise InputError(f"{path} has version {stored.get('version')!r}; upgrade lagonn for it")
        meant = _in_todays_terms(stored, wanted)
        if meant != wanted:
            raise InputError(
                f"{self.folder} holds a different sweep ({_difference(meant, wanted, MANIFEST)}); "
                "undo the change or choose another folder"
            )
        return stored


def digest(document: dict[str, Any]) -> str:
    """A short name for a manifest, or for a part of one."""
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()[:16]


def _opened(log: Path) -> BinaryIO:
    """Open the log to append to, or else to read, which is enough for a finished sweep."""
    try:
        return log.open("a+b")
    except OSError:
        if not log.exists():
            raise
        return log.open("rb")


def _in_todays_terms(stored: dict[str, Any], wanted: dict[str, Any]) -> dict[str, Any]:
    """A stored manifest with today's version, and the default of each newer setting."""
    meant = stored | {"package_version": wanted["package_version"]}
    with suppress(KeyError, TypeError):  # a damaged manifest then shows as a difference
        known = asdict(Parameters()) | asdict(Controls())
        defaults = {key: known[key] for key in wanted["settings"][0]}
        meant["settings"] = [defaults | settings for settings in stored["settings"]]
    return meant


def _difference(old: Any, new: Any, name: str) -> str:
    """Describe the first place where two unequal manifests differ."""
    if isinstance(old, dict) and isinstance(new, dict):
        key = next((key for key in new | old if old.get(key) != new.get(key)), None)
        if key is None:
            return f"the keys of {name} have changed"
        if key == "sha256":
            return f"the formula in {new['file']} has changed"
        return _difference(old.get(key), new.get(key), key)
    if isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new):
            return f"the number of {name} was {len(old)} and is now {len(new)}"
        return next(_difference(a, b, name) for a, b in zip(old, new, strict=True) if a != b)
    return f"{name} was {old!r} and is now {new!r}"
