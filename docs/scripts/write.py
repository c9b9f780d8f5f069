"""Write the generated parts of the pages, and their figures: python -m docs.scripts.write

A part stands between the comments `generated: NAME` and `end`.
"""

from docs.scripts import performance, reference, times_plot, timing_diagrams
from docs.scripts.markdown_text import PAGES, filled

PARTS = performance.PARTS | reference.PARTS


def main() -> None:
    for page in PAGES:
        page.write_text(filled(page.read_text(), PARTS))
    times_plot.write()
    timing_diagrams.write()


if __name__ == "__main__":
    main()
