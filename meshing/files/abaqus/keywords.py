"""The keywords and options that are known, which `keywords.toml` lists.

Whatever is not listed there is assumed to affect the answer, and is named to the user.
"""

from collections.abc import Collection

from specimens.base.catalogue import tables_beside

_LISTS = tables_beside(__file__)
OPTIONS: dict[str, list[str]] = _LISTS.pop("options")
SECTIONS, BLOCKS, GENERATORS = _LISTS["sections"], _LISTS["blocks"], _LISTS["generators"]
LOADING, NON_LOADING = _LISTS["loading"], _LISTS["non_loading"]
OTHER_LAWS, INELASTIC = _LISTS["other_laws"], _LISTS["inelastic"]
KEYWORDS = frozenset(OPTIONS).union(*_LISTS.values(), ("END" + block for block in BLOCKS))
_HANDLED = KEYWORDS.difference(GENERATORS, _LISTS["unread"])


def is_handled(keyword: str) -> bool:
    return keyword in _HANDLED


def meanings(word: str, known: Collection[str]) -> list[str]:
    """List the known words that a word may abbreviate, as ELEM does ELEMENT."""
    found = sorted(name for name in known if word and name.startswith(word))
    return found[:1] if all(name.startswith(found[0]) for name in found) else found


def in_full(word: str, known: Collection[str]) -> str:
    """Return the only known word that begins with `word`, or else `word` itself."""
    found = meanings(word, known)
    return found[0] if len(found) == 1 else word
