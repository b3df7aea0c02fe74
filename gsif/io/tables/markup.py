"""Format rows of text as Markdown, LaTeX or HTML. The `numeric` columns are aligned right."""

import re
import unicodedata
from collections.abc import Sequence
from html import escape

from gsif.io.spelling import greek_name, to_ascii
from specimens.base.catalogue import tables_beside

Texts = Sequence[str]

_NUMBER = re.compile(r"(-?[\d.]+)(?:e([+-]\d+))?")
# An underscore inside a word is no markup, and column names are full of them.
_MARKDOWN_SPECIAL = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")
_SIGNS = tables_beside(__file__)
_LATEX_MATHS, _LATEX_ACCENTS = _SIGNS["maths"], _SIGNS["accents"]
# TeX names only the Greek capitals that differ from Latin ones.
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True))
# Beyond ASCII, the default fonts have only these characters, and letters with those accents.
_LATEX_LETTERS = "ßæÆœŒøØłŁ–—‘’“”§¿¡"
_LATEX = str.maketrans(
    {sign: f"${maths}$" for sign, maths in _LATEX_MATHS.items()}
    | {sign: "\\" + sign for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    # After a row's end, a bracket or a star would be read as an option of the line break.
    | {"[": "{[}", "]": "{]}", "*": "{*}"}
)


def markdown(title: str, columns: Texts, rows: Sequence[Texts], numeric: Sequence[bool]) -> str:
    def text(cell: str) -> str:
        return _MARKDOWN_SPECIAL.sub(r"\\\g<0>", _one_line(cell))

    header, *body = [[text(cell) for cell in row] for row in (columns, *rows)]
    rule = ["--:" if right else "---" for right in numeric]
    lines = "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *body))
    return f"**{text(title)}**\n\n{lines}" if title else lines


def latex(title: str, columns: Texts, rows: Sequence[Texts], numeric: Sequence[bool]) -> str:
    def text(cell: str) -> str:
        number = _NUMBER.fullmatch(cell)
        if not number:
            return "".join(map(_typeset, unicodedata.normalize("NFC", _one_line(cell))))
        return rf"${number[1]} \times 10^{{{int(number[2])}}}$" if number[2] else f"${cell}$"

    header, *body = [" & ".join(map(text, row)) + r" \\" for row in (columns, *rows)]
    alignment = "".join("r" if right else "l" for right in numeric)
    lines = [rf"\begin{{tabular}}{{{alignment}}}", r"\hline", header, r"\hline", *body]
    lines += [r"\hline", r"\end{tabular}"]
    if title:
        caption = rf"\caption{{{text(title)}}}"
        lines = [r"\begin{table}", r"\centering", caption, *lines, r"\end{table}"]
    return "\n".join(lines) + "\n"


def _typeset(sign: str) -> str:
    """Write one character in a form that pdflatex accepts with no package."""
    if ord(sign) in _LATEX or sign.isascii() or sign in _LATEX_LETTERS:
        return sign.translate(_LATEX) if sign.isprintable() else " "
    if name := greek_name(sign):
        return _LIKE_LATIN.get(sign) or rf"$\{name}$"
    letter, *accents = list(unicodedata.normalize("NFD", sign))
    if letter.isascii() and letter.isalpha() and len(accents) == 1 and accents[0] in _LATEX_ACCENTS:
        return rf"\{_LATEX_ACCENTS[accents[0]]}{{{letter}}}"
    return to_ascii(sign).translate(_LATEX)


def html(title: str, columns: Texts, rows: Sequence[Texts], numeric: Sequence[bool]) -> str:
    classes = [' class="number"' if right else "" for right in numeric]

    def line(tag: str, row: Texts) -> str:
        cells = zip(classes, map(escape, row), strict=True)
        return "<tr>" + "".join(f"<{tag}{kind}>{text}</{tag}>" for kind, text in cells) + "</tr>\n"

    caption = f"<caption>{escape(title)}</caption>\n" if title else ""
    body = "".join(line("td", row) for row in rows)
    return f"<table>\n{caption}<thead>{line('th', columns)}</thead>\n<tbody>{body}</tbody></table>"


def _one_line(cell: str) -> str:
    return " ".join(cell.split())
