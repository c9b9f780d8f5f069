"""Write the example formulas, configurations and scripts into a folder.

A file that you have changed is never replaced.
"""

import argparse
from pathlib import Path

from lagonn_hw.cli.hardware import print_paths
from lagonn_hw.files.examples import write_examples


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="folder to write to")


def run(args: argparse.Namespace) -> int:
    print_paths(write_examples(args.folder), before="")
    return 0
