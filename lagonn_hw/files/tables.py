"""Tables and their notes as plain text, HTML, Markdown or LaTeX. Text in a cell stays text."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape

ABSENT = "-"

_LATEX = str.maketrans(
    {char: f"\\{char}" for char in "&%$#_{}"}
    | {char: f"${char}$" for char in "<>|"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {'"': r"\texttt{\char34}", "`": r"\textasciigrave{}", "µ": r"$\mu$"}
)


@dataclass(frozen=True)
class Table:
    """A table, whose rows map headings to cells. The first `labels` are words, the rest figures.

    A column in which every cell is ABSENT is left out.
    """

    title: str
    rows: Sequence[Mapping[str, str]]
    labels: int = 2

    def columns(self) -> list[tuple[bool, list[str]]]:
        """Each column: whether it holds words, and its cells below its heading."""
        columns = ([heading, *(row[heading] for row in self.rows)] for heading in self.rows[0])
        return [
            (index < self.labels, cells)
            for index, cells in enumerate(columns)
            if set(cells[1:]) != {ABSENT}
        ]

    def lines(self, written: Callable[[str], str] = str) -> list[tuple[str, ...]]:
        """The headings and then each row, with the cells `written` and padded to one width."""
        columns = []
        for is_words, plain in self.columns():
            cells = list(map(written, plain))
            width, align = max(map(len, cells)), str.ljust if is_words else str.rjust
            columns.append([align(cell, width) for cell in cells])
        return list(zip(*columns, strict=True))


def text_page(tables: Iterable[Table], notes: Sequence[str]) -> str:
    blocks = [[*filter(None, [each.title]), *map("  ".join, each.lines())] for each in tables]
    return "\n\n".join(map("\n".join, [*blocks, notes])) + "\n"


def html_page(tables: Iterable[Table], notes: Sequence[str]) -> str:
    """Tables and notes as HTML. Its classes keep Jupyter from reading $ as mathematics."""
    body = "".join(map(_html, tables)) + f"<p>{'<br>'.join(map(escape, notes))}</p>"
    return f'<div class="tex2jax_ignore mathjax_ignore">{body}</div>'


def markdown_page(table: Table, notes: Sequence[str]) -> str:
    head, *body = table.lines(_in_markdown)
    rule = [
        "-" * max(1, len(heading) - 1) + ("-" if is_words else ":")
        for heading, (is_words, _) in zip(head, table.columns(), strict=True)
    ]
    lines = [f"| {' | '.join(cells)} |" for cells in (head, rule, *body)]
    listed = [f"- {_in_markdown(note)}" for note in notes]
    return "\n".join([_in_markdown(table.title), "", *lines, "", *listed, ""])


def latex_page(table: Table, notes: Sequence[str]) -> str:
    """A float to `\\input`, with the notes in its caption. It shrinks if the page is too narrow."""
    head, *body = (f"    {' & '.join(cells)} \\\\" for cells in table.lines(_in_latex))
    alignment = "".join("l" if is_words else "r" for is_words, _ in table.columns())
    lines = [
        r"% Needs \usepackage{booktabs,graphicx}.",
        r"\begin{table*}",
        r"  \centering",
        rf"  \caption{{{_in_latex(' '.join([table.title + '.', *notes]))}}}",
        r"  \smallskip",
        r"  \resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
        rf"  \begin{{tabular}}{{{alignment}}}",
        r"    \toprule",
        head,
        r"    \midrule",
        *body,
        r"    \bottomrule",
        r"  \end{tabular}}",
        r"\end{table*}",
    ]
    return "\n".join(lines) + "\n"


def _html(table: Table) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    head, *body = zip(*(cells for _, cells in table.columns()), strict=True)
    caption = f"<caption>{escape(table.title)}</caption>" if table.title else ""
    lines = "".join(line("td", cells) for cells in body)
    return f"<table>{caption}<thead>{line('th', head)}</thead><tbody>{lines}</tbody></table>"


def _in_markdown(text: str) -> str:
    """Escape text. Brackets make a link only before ( or [, and _ is plain inside a word."""
    return re.sub(r"[\\`*<>&|~$@]|(?<=\])[(\[]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def _in_latex(text: str) -> str:
    """Escape text. Dashes would merge, and a row's first [ or * would join the row before."""
    return re.sub(r"(?<=-)(?=-)|^(?=[\[*])", "{}", text.translate(_LATEX))
