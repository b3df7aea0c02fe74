"""Format rows of text as Markdown, LaTeX or HTML. The `numeric` columns are aligned right."""

import re
import unicodedata
from collections.abc import Sequence
from html import escape

from gsif.io.spelling import greek_name, to_ascii

Texts = Sequence[str]

_NUMBER = re.compile(r"(-?[\d.]+)(?:e([+-]\d+))?")
# An underscore inside a word is no markup, and column names are full of them.
_MARKDOWN_SPECIAL = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])")
_LATEX_MATHS = {
    "ε": r"\varepsilon", "φ": r"\varphi", "ϕ": r"\phi", "ϑ": r"\vartheta", "ς": r"\varsigma",
    "µ": r"\mu", "ο": "o", "ℓ": r"\ell", "√": r"\surd", "±": r"\pm", "×": r"\times", "÷": r"\div",
    "·": r"\cdot", "≤": r"\le", "≥": r"\ge", "≈": r"\approx", "≠": r"\ne", "∞": r"\infty",
    "→": r"\to", "∂": r"\partial", "∆": r"\Delta", "−": "-", "°": r"^\circ", "′": "'", "¹": "^1",
    "²": "^2", "³": "^3", "₀": "_0", "₁": "_1", "₂": "_2", "₃": "_3", "<": "<", ">": ">", "|": "|",
}  # fmt: skip
# TeX names only the Greek capitals that differ from Latin ones.
_LIKE_LATIN = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True))
# Beyond ASCII, the default fonts have only these characters, and letters with these accents.
_LATEX_LETTERS = "ßæÆœŒøØłŁ–—‘’“”§¿¡"
_LATEX_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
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
