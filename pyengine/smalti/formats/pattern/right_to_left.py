"""Hebrew and Arabic in the order and the forms in which they are drawn. A PDF does neither."""

import re
import unicodedata
from functools import cache

_LETTERS = "\u05d0-\u05f4\u0621-\u064a\u066e-\u06d5\ufb50-\ufefc"
_RUN = re.compile(rf"[{_LETTERS}](?:[^A-Za-z\u00c0-\u058f]*[{_LETTERS}])?")
_VOWEL_MARKS = re.compile("[\u0591-\u05bd\u05bf-\u05c7\u064b-\u065f]")
_MIRRORED = str.maketrans("()[]<>", ")(][><")
_LAM_ALEF = re.compile("\u0644[\u0622\u0623\u0625\u0627]|.", re.DOTALL)  # one sign, or any other
_POSITIONS = ("<isolated>", "<initial>", "<final>", "<medial>")


def as_drawn(text: str) -> str:
    """A line that is otherwise left to right, with each such run joined up and reversed."""
    return _RUN.sub(lambda run: _reversed(_joined(run[0])), _VOWEL_MARKS.sub("", text))


@cache
def _forms() -> dict[tuple[str, str], str]:
    """By Arabic letter and position in the word, its presentation form."""
    forms = {}
    for form in map(chr, (*range(0xFB50, 0xFC00), *range(0xFE80, 0xFEFD))):
        position, *points = unicodedata.decomposition(form).split() or [""]
        forms["".join(chr(int(point, 16)) for point in points), position] = form
    return forms


def _joined(run: str) -> str:
    forms, letters = _forms(), _LAM_ALEF.findall(run)
    joins = [
        (one, "<initial>") in forms and (following, "<final>") in forms
        for one, following in zip(["", *letters], [*letters, ""], strict=True)
    ]
    return "".join(
        forms.get((letter, _POSITIONS[2 * before + after]), letter)
        for letter, before, after in zip(letters, joins, joins[1:], strict=False)
    )


def _reversed(run: str) -> str:
    """Numbers still read from the left."""
    return "".join(reversed(re.findall(r"\d+|.", run))).translate(_MIRRORED)
