"""The pages of the reference that are made from the source. Each module writes one page."""

from generator import api, case_keys, commands, diagnostics, result_keys

_WRITERS = {
    "api.md": api.blocks,
    "case-keys.md": case_keys.blocks,
    "commands.md": commands.blocks,
    "diagnostics.md": diagnostics.blocks,
    "result-keys.md": result_keys.blocks,
}
_NOTICE = "<!-- Do not edit this page. `python docs/generate.py` writes it from the source. -->"


def pages() -> dict[str, str]:
    """Return the Markdown of each page, by its file's name in docs/reference."""
    return {
        name: "\n\n".join(filter(None, [_NOTICE, *blocks()])) + "\n"
        for name, blocks in _WRITERS.items()
    }
