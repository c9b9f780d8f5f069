"""`python -m lagonn_hw` is the `lagonn` command."""

import sys

from lagonn_hw.cli import main

if __name__ == "__main__":
    sys.exit(main())
