"""Age labels as offices write them: "<1", "1-4", "5 à 9 ans", "85 y más"."""

import re
import tomllib
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files

FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
"""For `str.translate`: the digits and signs of East Asian keyboards to ASCII."""

_OLDEST = 150
_NO_END = 999  # databases write the open group as 85-999
_LONGEST_LABEL = 80


@dataclass(frozen=True)
class AgeLabel:
    """The ages from `start` up to, but not including, `end`, which is None for an open group.

    `bare` marks a lone number such as "5" or "5 years". It may be a single year or the lower bound
    of a wider group, so its `end`, `start + 1`, is only the least that it can be.
    """

    start: int
    end: int | None
    bare: bool = False


def parse_age_label(text: str) -> AgeLabel | None:
    """The age group that `text` names, or None if it names none in whole years."""
    return _parse(text) if len(text) <= _LONGEST_LABEL else None


# A label is reduced to its shape: N for each number, and the role of each phrase around them.
_SHAPES: dict[str, Callable[..., AgeLabel]] = {
    "N": lambda age: AgeLabel(age, age + 1, bare=True),
    "N to N": lambda first, last: AgeLabel(first, None if last == _NO_END else last + 1),
    "N up_to N": lambda first, last: AgeLabel(first, last + 1),
    "N to under N": AgeLabel,
    "N under N": AgeLabel,
    "N and_under N": AgeLabel,  # "5 and under 10", as older British tables have it
    "under N": lambda end: AgeLabel(0, end),
    "up_to N": lambda last: AgeLabel(0, last + 1),
    "N and_under": lambda last: AgeLabel(0, last + 1),
    "over N": lambda start: AgeLabel(start, None),
    "N over": lambda start: AgeLabel(start, None),
    "N and_over": lambda start: AgeLabel(start, None),
    "N to and_over": lambda start: AgeLabel(start, None),
    "N to over": lambda start: AgeLabel(start, None),
    "N to": lambda start: AgeLabel(start, None),  # "100 -", as Nordic offices have it
    "infant": lambda: AgeLabel(0, 1),
    "infant under N": lambda end: AgeLabel(0, end),
    "under to N": lambda end: AgeLabel(0, end),  # "under-5"
    "N infant": lambda age: AgeLabel(age, 1),  # "0 (infant)"
    "under N to N": lambda end, last: AgeLabel(0, last + 1 if end == 1 else 0),  # "<1-4"
}
_TOKEN = re.compile(r"[0-9]+|[a-z]+|[<>]=?|[^\s_.'’()]")
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2012–—―−", "-") | {"≥": ">=", "≤": "<="})
_WHOLE_DECIMAL = re.compile(r"([0-9]{1,3})\.0{1,2}")
_INTERVAL = re.compile(r"\[ ?([0-9]{1,3}) ?[,;-] ?([0-9]{1,3}|\+?inf) ?([\[\])])")
_FRACTION = re.compile(r"[0-9]\.[0-9]")


@lru_cache(maxsize=4096)
def _parse(text: str) -> AgeLabel | None:
    plain = _plain(text)
    if whole := _WHOLE_DECIMAL.fullmatch(plain):
        plain = whole[1]
    elif interval := _INTERVAL.fullmatch(plain):
        plain = _interval_in_words(*interval.groups())
    elif _FRACTION.search(plain):
        return None
    elif plain.startswith("[") and plain.endswith("]"):
        plain = plain[1:-1]
    shape, numbers = _shape(re.sub(r"(?<=[0-9])_(?=[0-9])", "-", plain))
    in_months = "months" in shape
    build = _SHAPES.get(" ".join(role for role in shape if role != "months"))
    if build is None:
        return None
    label = build(*numbers)
    if in_months:
        if label.bare or label.end is None or label.start % 12 or label.end % 12:
            return None
        label = AgeLabel(label.start // 12, label.end // 12)
    if label.start > _OLDEST or not (label.end is None or label.start < label.end <= _OLDEST + 1):
        return None
    return label


def _plain(text: str) -> str:
    # NFD, not NFKD: a raised footnote mark must not become a digit of the age.
    letters = unicodedata.normalize("NFD", text.casefold().translate(FULL_WIDTH | _DASHES))
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).strip()


def _interval_in_words(start: str, end: str, bracket: str) -> str:
    """Mathematical notation, as R's `cut` writes it: "[5,10)"."""
    if not end.isdigit():
        return f"{start}+"
    return f"{start}-{end}" if bracket == "]" else f"{start}-<{end}"


def _shape(plain: str) -> tuple[list[str], list[int]]:
    """The role of each part of a label, and its numbers. The longest known phrase is taken."""
    tokens = tuple(_TOKEN.findall(plain))
    shape: list[str] = []
    numbers: list[int] = []
    while tokens:
        size = next((n for n in range(len(tokens), 0, -1) if tokens[:n] in _phrases()), 0)
        if size:
            roles = _phrases()[tokens[:size]]
            # "+" means one thing before a number and another after it.
            role = roles[-1] if numbers else roles[0]
            if role != "ignored":
                shape.append(role)
        elif tokens[0].isascii() and tokens[0].isdigit():
            shape.append("N")
            numbers.append(int(tokens[0]))
        else:
            return [], []
        tokens = tokens[size or 1 :]
    return shape, numbers


@cache
def _phrases() -> dict[tuple[str, ...], list[str]]:
    words = files(__package__).joinpath("age_words.toml").read_text(encoding="utf-8")
    phrases: dict[tuple[str, ...], list[str]] = {}
    for language in tomllib.loads(words).values():
        for role, entries in language.items():
            for entry in entries:
                phrases.setdefault(tuple(_TOKEN.findall(_plain(entry))), []).append(role)
    return phrases
