"""The result of an experiment, and its files."""

import os
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from lagonn_hw.files.output import document_header, format_csv, format_json, write_files
from lagonn_hw.reproduce.findings import Findings
from lagonn_hw.reproduce.study import Study
from lagonn_hw.tracing.plot import png

REPRODUCTION_FORMAT = "lagonn-reproduction"
REPRODUCTION_VERSION = 1


@dataclass(frozen=True)
class Reproduction:
    name: str
    study: Study
    findings: Findings

    def as_record(self) -> dict[str, Any]:
        return {
            **document_header(REPRODUCTION_FORMAT, REPRODUCTION_VERSION),
            "experiment": self.name,
            "seed": self.study.seed,
            "scale": asdict(self.study.scale),
            "formulas": list(self.study.instances.used),
            "figures": self.findings.figures,
            "summary": self.findings.summary,
        }

    def write(self, folder: str | os.PathLike[str]) -> list[Path]:
        """Write the plot as NAME.png, its data as NAME.csv, and the record as NAME.json."""
        rows = self.findings.rows
        columns = list(dict.fromkeys(column for row in rows for column in row))
        table = format_csv(columns, ([row.get(column) for column in columns] for row in rows))
        return write_files(
            folder,
            {
                f"{self.name}.png": png(self.findings.plot),
                f"{self.name}.csv": table,
                f"{self.name}.json": format_json(self.as_record()),
            },
        )
