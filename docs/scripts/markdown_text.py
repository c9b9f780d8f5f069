"""Tables, and the generated parts of a page."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/**/*.md"))]
PART = re.compile(r"(?ms)^<!-- generated: (\S+) -->\n.*?^<!-- end -->$")


def table(
    headings: Sequence[str], rows: Iterable[Sequence[object]], left: int | None = None
) -> str:
    """A Markdown table whose columns after the first `left` are aligned right."""
    left = len(headings) if left is None else left
    rule = "|---" * left + "|--:" * (len(headings) - left) + "|"
    first, *rest = (
        "|" + "".join(f" {cell} |".replace("  |", " |") for cell in row)
        for row in [headings, *rows]
    )
    return "\n".join([first, rule, *rest])


def filled(text: str, parts: Mapping[str, Callable[[], str]]) -> str:
    """A page with each of its generated parts written again."""

    def part(found: re.Match[str]) -> str:
        return f"<!-- generated: {found[1]} -->\n\n{parts[found[1]]()}\n\n<!-- end -->"

    return PART.sub(part, text)
