"""Cells as Markdown, LaTeX and HTML, rounded for reading and with all text escaped."""

import re
from collections.abc import Sequence
from html import escape

from gsif.tables.cells import Cell, format_cell, is_number

Grid = Sequence[Sequence[Cell]]

# An underscore inside a word is no markup, and column names are full of them.
_MARKDOWN_SPECIAL = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")
_LATEX_MATHS = {
    "α": r"\alpha", "β": r"\beta", "γ": r"\gamma", "δ": r"\delta", "ε": r"\varepsilon",
    "θ": r"\theta", "κ": r"\kappa", "λ": r"\lambda", "μ": r"\mu", "µ": r"\mu", "ν": r"\nu",
    "π": r"\pi", "ρ": r"\rho", "σ": r"\sigma", "τ": r"\tau", "φ": r"\varphi", "ψ": r"\psi",
    "ω": r"\omega", "Δ": r"\Delta", "ℓ": r"\ell", "√": r"\surd", "±": r"\pm", "×": r"\times",
    "·": r"\cdot", "≤": r"\le", "≥": r"\ge", "≈": r"\approx", "∞": r"\infty", "−": "-",
    "°": r"^\circ", "′": "'", "¹": "^1", "²": "^2", "³": "^3", "₀": "_0", "₁": "_1", "₂": "_2",
    "₃": "_3", "<": "<", ">": ">", "|": "|",
}  # fmt: skip
_LATEX = str.maketrans(
    {sign: f"${maths}$" for sign, maths in _LATEX_MATHS.items()}
    | {sign: "\\" + sign for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    # After a row's end, a bracket or a star would be read as an option of the line break.
    | {"[": "{[}", "]": "{]}", "*": "{*}"}
)


def markdown(title: str, columns: Sequence[str], rows: Grid) -> str:
    def text(cell: Cell) -> str:
        return _MARKDOWN_SPECIAL.sub(r"\\\g<0>", _one_line(cell))

    header, *body = [[text(cell) for cell in row] for row in (columns, *rows)]
    rule = ["--:" if numeric else "---" for numeric in _numeric(columns, rows)]
    lines = "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *body))
    return f"**{text(title)}**\n\n{lines}" if title else lines


def latex(title: str, columns: Sequence[str], rows: Grid) -> str:
    def text(cell: Cell) -> str:
        if not is_number(cell):
            return _one_line(cell).translate(_LATEX)
        number = re.sub(r"e([+-]\d+)", lambda m: rf" \times 10^{{{int(m[1])}}}", format_cell(cell))
        return "$" + number.replace("inf", r"\infty") + "$"

    header, *body = [" & ".join(map(text, row)) + r" \\" for row in (columns, *rows)]
    alignment = "".join("r" if numeric else "l" for numeric in _numeric(columns, rows))
    lines = [rf"\begin{{tabular}}{{{alignment}}}", r"\hline", header, r"\hline", *body]
    lines += [r"\hline", r"\end{tabular}"]
    if title:
        caption = rf"\caption{{{text(title)}}}"
        lines = [r"\begin{table}", r"\centering", caption, *lines, r"\end{table}"]
    return "\n".join(lines) + "\n"


def html(title: str, columns: Sequence[str], rows: Grid) -> str:
    classes = [' class="number"' if numeric else "" for numeric in _numeric(columns, rows)]

    def line(tag: str, row: Sequence[Cell]) -> str:
        cells = zip(classes, map(escape, map(format_cell, row)), strict=True)
        return "<tr>" + "".join(f"<{tag}{kind}>{text}</{tag}>" for kind, text in cells) + "</tr>\n"

    caption = f"<caption>{escape(title)}</caption>\n" if title else ""
    body = "".join(line("td", row) for row in rows)
    return f"<table>\n{caption}<thead>{line('th', columns)}</thead>\n<tbody>{body}</tbody></table>"


def _one_line(cell: Cell) -> str:
    return " ".join(format_cell(cell).split())


def _numeric(columns: Sequence[str], rows: Grid) -> list[bool]:
    return [any(is_number(row[index]) for row in rows) for index in range(len(columns))]
