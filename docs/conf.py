"""Sphinx's settings for `make docs`."""

import re

from sphinx.application import Sphinx

project = "gsif"
extensions = ["myst_parser"]
source_suffix = {".md": "markdown"}
myst_heading_anchors = 4
# Quotation marks and double hyphens must stay as a user would type them.
smartquotes = False

html_theme = "furo"
html_title = "The gsif manual"
html_copy_source = False
html_show_copyright = False
html_use_index = False
html_static_path = ["site.css"]
html_css_files = ["site.css"]


def add_menu(app: Sphinx, page: str, source: list[str]) -> None:
    """Make the site's menu from the lists of links in index.md, which so stays plain Markdown."""
    if page != "index":
        return
    menus = []
    for section in source[0].split("\n## ")[1:]:
        caption = section.partition("\n")[0]
        pages = re.findall(r"^- \[.*]\((.*)\.md\)", section, re.MULTILINE)
        menus.append("\n".join(["```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```"]))
    source[0] = "\n\n".join([source[0], *menus])


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_menu)
