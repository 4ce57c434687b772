"""Taking MGRS references apart. Each is a row in a table of character codes, so that many go at once."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._values import Array, filled, first_stranger, refuse, verbatim
from ._squares import LETTERS, SIDE, position
from ._utm_rules import BANDS

LONGEST = 15  # two digits, three letters, and twice five digits
_BLANKS = "\0 \t\r\n\N{NO-BREAK SPACE}\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}"


class Parts(NamedTuple):
    """One entry a reference. The zone is 0 in a polar cap and −1 for blank text; lengths are in metres."""

    zone: Array
    band: Array
    first_letter: Array
    second_letter: Array
    east: Array
    north: Array
    size: Array


def as_text(references: ArrayLike) -> Array:
    """An array of text. What is masked, NaN, or an empty cell of pandas becomes blank."""
    given: Any = references
    if hasattr(given, "isna"):
        given = np.where(given.isna(), "", np.asarray(given, dtype=object))
    given = filled(given, "")
    if isinstance(given, np.ndarray) and given.dtype.kind == "U":
        return given
    items = np.array(given, dtype=object)
    if not set(map(type, items.flat)) <= {str}:
        items[np.vectorize(lambda item: isinstance(item, float) and math.isnan(item))(items)] = ""
        if not all(isinstance(item, str) for item in items.flat):
            raise ValueError(f'an MGRS reference is text, such as "33TWL753722", not {first_stranger(items[()], str)}')
    return items.astype(str)


def reject(wrong: Array, text: Array, cause: str) -> None:
    """Refuse the first wrong reference, and quote it."""
    if wrong.any():
        quoted = verbatim(f"{str(text.flat[np.argmax(wrong)])!r:.60}")
        refuse(wrong.reshape(text.shape), f"{quoted} is no MGRS reference: {cause}")


def _characters(text: Array) -> tuple[Array, Array, Array]:
    """The table in capitals and without blanks, where in it blanks stood before, and each row's length."""
    width = max(text.dtype.itemsize // 4, LONGEST + 2)
    wide = text.astype(f"=U{width}").reshape(-1).view(np.uint32).reshape(-1, width)
    blank = np.isin(wide, [ord(character) for character in _BLANKS], kind="table")
    table = np.minimum(wide, 255).astype(np.uint8)
    table[blank] = 0
    table[(table >= ord("a")) & (table <= ord("z"))] -= ord("a") - ord("A")

    length = np.count_nonzero(~blank, axis=1)
    used = np.arange(width) < length[:, None]
    packed, gap = np.zeros_like(table), np.zeros_like(blank)
    packed[used], gap[used] = table[~blank], np.roll(blank, 1, axis=1)[~blank]
    return packed, gap, length


def parse(text: Array) -> Parts:
    """Check the form of every reference. Whether its square exists is another question."""
    table, gap, length = _characters(text)
    given, rows, places = length > 0, np.arange(len(table)), np.arange(table.shape[1])
    is_digit = (table >= ord("0")) & (table <= ord("9"))
    is_letter = (table >= ord("A")) & (table <= ord("Z"))

    def check(wrong: Array, cause: str) -> None:
        reject(wrong & given, text, cause)

    def digit(place: Array | int) -> Array:
        return table[rows, place].astype(int) - ord("0")

    check(np.count_nonzero(is_digit | is_letter, axis=1) < length, "only letters, digits and spaces belong in one")
    start = np.where(is_digit[:, 0], 1 + is_digit[:, 1], 0)  # of the letters
    zone = np.select([start == 1, start == 2], [digit(0), 10 * digit(0) + digit(1)], 0)
    check((start > 0) & ((zone < 1) | (zone > 60) | is_digit[rows, start]), "zones run from 1 to 60")
    check((start == 2) & gap[:, 1], "a space splits its zone")

    band, first, second = (table[rows, start + offset] for offset in range(3))
    three_letters = is_letter[rows, start] & is_letter[rows, start + 1] & is_letter[rows, start + 2]
    check(~three_letters, "it needs three letters, one for the band and two for the 100 km square")
    check(np.any([position(LETTERS, code) < 0 for code in (band, first, second)], axis=0), "I and O are never used")
    check((start > 0) & (position(BANDS, band) < 0), "after a zone comes a band from C to X")
    check((start == 0) & (position("ABYZ", band) < 0), "only the polar bands A, B, Y and Z go without a zone")

    check(np.count_nonzero(is_letter, axis=1) > 3, "only digits may follow its three letters")
    start = start + 3  # of the digits
    digits, odd = np.divmod(length - start, 2)
    check(odd == 1, "it has an odd number of digits, but easting and northing need equally many")
    check(digits > 5, "it has more than 5 digits a coordinate")
    misplaced = gap & (places > start[:, None]) & (places != (start + digits)[:, None])
    check(misplaced.any(axis=1), "its spaces do not part the digits into an easting and a northing of equal length")

    digits = np.maximum(digits, 0)
    east, north = (
        sum(np.where(j < digits, digit(begin + j), 0) * 10 ** (4 - j) for j in range(5))
        for begin in (start, start + digits)
    )
    return Parts(np.where(given, zone, -1), band, first, second, np.asarray(east), np.asarray(north), SIDE / 10**digits)
