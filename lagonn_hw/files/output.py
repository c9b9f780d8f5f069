"""Output that is written whole or not at all, and tables that are safe to open."""

import csv
import errno
import io
import json
import math
import os
import secrets
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from importlib import metadata
from pathlib import Path
from typing import Any

_STOP_SIGNALS = tuple(
    getattr(signal, name)
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGXCPU")
    if hasattr(signal, name)
)

_FORMULA_STARTS = ("=", "+", "-", "@")


def write_file(path: str | os.PathLike[str], content: str | bytes) -> Path:
    """Write one file as `write_files` does. A device or a pipe is written in place."""
    path = Path(path)
    if path.is_char_device() or path.is_fifo():
        path.write_bytes(_encoded(content))
    else:
        _replace_all({path: content})
    return path


def write_files(folder: str | os.PathLike[str], files: Mapping[str, str | bytes]) -> list[Path]:
    """Write files under `folder`, text as UTF-8, and return their paths.

    All are written aside before any replaces its earlier version, so a failure or Ctrl-C leaves
    either the old set or the new one. Other files in the folder are not touched.
    """
    for name in files:
        if Path(name).is_absolute() or ".." in Path(name).parts:
            raise ValueError(f"{name!r} is not a path inside the output folder")
    contents = {Path(folder, name): content for name, content in files.items()}
    _replace_all(contents)
    return list(contents)


def check_writable(*paths: str | os.PathLike[str] | None, folder: bool = False) -> None:
    """Raise now the OSError that writing these files, or into these folders, would raise later.

    Nothing is created or changed. A path that is None is passed over.
    """
    for path in (Path(each) for each in paths if each is not None):
        if not folder and (path.is_char_device() or path.is_fifo()):
            continue
        target = Path(os.path.realpath(path))
        try:
            if not folder and target.is_dir():
                raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
            places = [target, *target.parents] if folder else target.parents
            nearest = next(place for place in places if place.exists())
            tempfile.NamedTemporaryFile(prefix=".lagonn-", dir=nearest).close()
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from error


def format_csv(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """CSV in which no text cell can run as a spreadsheet formula. None is an empty cell."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerows([_defused(cell) for cell in row] for row in (columns, *rows))
    return text.getvalue()


def document_header(format_name: str, version: int) -> dict[str, Any]:
    """The fields that open a document of results, and say what wrote it."""
    return {
        "format": format_name,
        "version": version,
        "package_version": metadata.version("lagonn-hw"),
    }


def format_json(document: Any) -> str:
    """Strict JSON, with null in place of an infinite or undefined number."""
    return json.dumps(_finite(document), indent=2, allow_nan=False) + "\n"


def printable(text: str) -> str:
    """Escape control characters, so that a file name cannot start a line of its own."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


@contextmanager
def stop_signals_to(handler: Callable[[int, Any], None]) -> Iterator[None]:
    """Send the signals that ask a command to stop to `handler`, within this block."""
    in_main_thread = threading.current_thread() is threading.main_thread()  # no other gets any
    with ExitStack() as restoring:
        for number in _STOP_SIGNALS:
            if in_main_thread and signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
                restoring.callback(signal.signal, number, signal.signal(number, handler))
        yield


def _defused(cell: Any) -> Any:
    if isinstance(cell, str | os.PathLike):
        text = printable(str(cell))
        return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
    return cell


def _finite(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _encoded(content: str | bytes) -> bytes:
    return content.encode(errors="backslashreplace") if isinstance(content, str) else content


def _replace_all(contents: Mapping[Path, str | bytes]) -> None:
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            target = Path(os.path.realpath(path))  # write through a link instead of replacing it
            draft = target.with_name(f".lagonn-{secrets.token_hex(8)}.tmp")
            drafts[draft] = target
            try:
                _write_draft(draft, target, _encoded(content))
            except OSError as error:
                raise OSError(error.errno, error.strerror, str(path)) from error
        with _interrupts_deferred():
            for draft, target in drafts.items():
                draft.replace(target)
    finally:
        for draft in drafts:
            with suppress(OSError):
                draft.unlink()


def _write_draft(draft: Path, target: Path, content: bytes) -> None:
    if target.is_dir():
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
    if not target.parent.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
    with draft.open("xb") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())
    if target.exists():
        shutil.copymode(target, draft)


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    received: list[int] = []
    try:
        with stop_signals_to(lambda number, _frame: received.append(number)):
            yield
    finally:
        for pending in received:
            signal.raise_signal(pending)
