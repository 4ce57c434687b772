"""The 100 km squares of MGRS: their letters, and where on the Earth each of them exists.

A square is counted by its south-west corner: `column` is the easting and `row` the northing, in 100 km.
Letters travel as their character codes, so that NumPy can work on a million of them at once.
"""

import numpy as np

from .._values import Array
from ._utm_rules import ANY_ZONE, BANDS, EXCEPTIONS, FALSE_EASTING, NORTH_LIMIT, SOUTH_LIMIT, central_meridian
from .polar import UPS_NORTH, UPS_SOUTH

SIDE = 100_000
# I and O would be taken for digits.
LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
# In the caps, the columns from easting 800 km up to the pole, and from the pole on.
_WEST_COLUMNS, _EAST_COLUMNS = "JKLPQRSTUXYZ", "ABCFGHJKLPQR"
_POLE = 20  # its column and its row
_FIRST_COLUMN = _POLE - len(_WEST_COLUMNS)


def codes(letters: str) -> Array:
    return np.frombuffer(letters.encode(), np.uint8)


def position(letters: str, code: Array) -> Array:
    """Where each character stands among these letters, or −1."""
    table = np.full(256, -1)
    table[codes(letters)] = np.arange(len(letters))
    return table[code]


def _first_column_letter(zone: Array) -> Array:
    """Three zones in turn share out the alphabet, eight columns each."""
    return (zone - 1) % 3 * 8


def _first_row_letter(zone: Array) -> Array:
    """Rows repeat after 20 letters. At the equator, odd zones start from A and even zones from F."""
    return np.where(zone % 2, 0, 5)


def _first_polar_row(north: Array) -> Array:
    return np.where(north, 13, 8)


def utm_letters(zone: Array, column: Array, row: Array) -> tuple[Array, Array]:
    alphabet = codes(LETTERS)
    return alphabet[_first_column_letter(zone) + column - 1], alphabet[(_first_row_letter(zone) + row) % 20]


def polar_letters(north: Array, column: Array, row: Array) -> tuple[Array, Array, Array]:
    """The band's letter as well, since the column decides it."""
    return (
        codes("ABYZ")[2 * north + (column >= _POLE)],
        codes(_WEST_COLUMNS + _EAST_COLUMNS)[column - _FIRST_COLUMN],
        codes(LETTERS)[row - _first_polar_row(north)],
    )


def utm_square(zone: Array, band: Array, first: Array, second: Array) -> tuple[Array, Array, Array]:
    """Column and row of the square with these letters, and whether any of it lies in this zone and band.

    The row is counted from the equator, and is negative in the south.
    """
    column = position(LETTERS, first) - _first_column_letter(zone) + 1
    row = position(LETTERS, second) - _first_row_letter(zone)
    # Of the rows with this letter, 2000 km apart, take the one nearest to the middle of the band.
    middles = ANY_ZONE.forward(SOUTH_LIMIT + 4 + 8 * np.arange(len(BANDS)), 0).northing / SIDE
    row += 20 * np.round((middles[position(BANDS, band)] - row) / 20).astype(int)

    exists = (column >= 1) & (column <= 8) & (position(LETTERS, second) < 20)
    # A long list names few squares, and each is looked at once.
    key = ((zone * 256 + band) * 256 + first) * 256 + second
    _, once, again = np.unique(key[exists], return_index=True, return_inverse=True)
    exists[exists.copy()] = _overlaps(*(part[exists][once] for part in (zone, band, column, row)))[again]
    return column, row, exists


def _overlaps(zone: Array, band: Array, column: Array, row: Array) -> Array:
    """Does the square reach into its zone and band? By symmetry, mirror both to the north-east of the origin."""
    south_edge = SOUTH_LIMIT + 8 * position(BANDS, band)
    north_edge = np.where(band == ord("X"), NORTH_LIMIT, south_edge + 8)
    low, high = np.sort(np.abs([south_edge, north_edge]), axis=0)
    east = column * SIDE - FALSE_EASTING
    y, x = np.where(east < 0, -east - SIDE, east), SIDE * np.where(south_edge < 0, -row - 1, row)

    half_width = np.full(zone.shape, 3)
    for (number, letter), edges in EXCEPTIONS.items():
        to_west, to_east = np.abs(np.subtract(edges, central_meridian(number)))
        half_width = np.where(
            (zone == number) & (band == ord(letter)), np.where(east < 0, to_west, to_east), half_width
        )

    return (
        (ANY_ZONE.inverse(y, x + SIDE).lat > low)
        & (ANY_ZONE.inverse(y + SIDE, x).lat < high)
        & (ANY_ZONE.inverse(y, x).lon < half_width)
        & (y < ANY_ZONE.forward(low, half_width).easting)
        & (x < ANY_ZONE.forward(high, half_width).northing)
    )


def polar_square(band: Array, first: Array, second: Array) -> tuple[Array, Array, Array]:
    """Column and row of the square with these letters, and whether any of it lies in its half of the cap."""
    north, eastern = band >= ord("Y"), position("BZ", band) >= 0
    index = np.where(eastern, position(_EAST_COLUMNS, first), position(_WEST_COLUMNS, first))
    column = index + np.where(eastern, _POLE, _FIRST_COLUMN)
    row = position(LETTERS, second) + _first_polar_row(north)

    # How far from the pole the square's nearest corner is.
    corner = np.stack([column, row]) - _POLE
    nearest = SIDE * np.linalg.norm(np.maximum(corner, -corner - 1), axis=0)
    northern_rim, southern_rim = UPS_NORTH.forward(NORTH_LIMIT, 90), UPS_SOUTH.forward(SOUTH_LIMIT, 90)
    inside = _POLE * SIDE + nearest < np.where(north, northern_rim.easting, southern_rim.easting)
    return column, row, (index >= 0) & inside
