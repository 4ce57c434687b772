"""The fast viewshed, in a flat world of equal cells whose heights are counted from the eye.

A fan of rays moves outwards one line of cells at a time. Each ray remembers its skyline: the steepest slope to the
ground that it has crossed so far. A cell is visible if the slope to it reaches the skyline, which is interpolated
between the two rays beside it. That interpolation is the difference from the exact method, with its ray per cell.

The code handles one eighth of the compass, where 0 ≤ aside ≤ ahead. The other seven are its mirror images.
A ray's direction is aside/ahead, and a slope is height/ahead.
"""

from itertools import product

import numpy as np

from .._values import Array
from ._rays import GRAZING

_RAYS_PER_CELL = 2  # at the far end of the fan; nearer the observer they lie closer still
_FEWEST_RAYS = 1024
_LINES_AT_ONCE = 32  # enough to keep NumPy busy, and few enough for the processor's cache


def sweep(obstacles: Array, targets: Array, row: float, column: float) -> Array:
    """Which targets are seen from this row and column?"""
    visible = np.zeros(obstacles.shape, bool)
    if row % 1 == column % 1 == 0:
        visible[int(row), int(column)] = True
    for down, right in product((1, -1), repeat=2):
        # Each quarter starts with the row and the column through the observer, or just behind.
        top, left = int(down * np.floor(down * row)), int(right * np.floor(right * column))
        quarter = [array[top::down, left::right] for array in (obstacles, targets, visible)]
        rows = np.arange(quarter[0].shape[0]) - abs(row - top)
        columns = np.arange(quarter[0].shape[1]) - abs(column - left)
        _sweep_eighth(rows, columns, *quarter)
        _sweep_eighth(columns, rows, *(array.T for array in quarter))
    return visible


def _sweep_eighth(ahead: Array, aside: Array, obstacles: Array, targets: Array, visible: Array) -> None:
    """Mark what is visible. Line i of the arrays is ahead[i] cells ahead, and place j is aside[j] cells aside."""
    gaps = max(_RAYS_PER_CELL * len(ahead), _FEWEST_RAYS)
    directions = np.arange(gaps + 2) / gaps
    skyline = np.full(len(directions), -1e30)
    for first in range(0, len(ahead) - 1, _LINES_AT_ONCE):
        # A block starts with the last line of the block before.
        last = first + _LINES_AT_ONCE + 1
        lines, places, block = ahead[first:last], aside[: last + 1], np.s_[first:last, : last + 1]
        tops = np.ascontiguousarray(targets[block])
        lit, awake = _out_of_shadow(tops, lines, places, skyline, gaps)
        if not awake.any():
            continue

        # Row i of this table is the skyline up to line i of the block.
        skylines = np.empty((len(lines), np.count_nonzero(awake)))
        skylines[0] = skyline[awake]
        heights = tops if np.may_share_memory(obstacles, targets) else np.ascontiguousarray(obstacles[block])
        crossed = _slopes_crossed(heights, lines[1:, None], places, directions[awake])
        for before, slopes, after in zip(skylines, crossed, skylines[1:], strict=False):
            np.maximum(before, slopes, out=after)
        skyline[awake] = skylines[-1]

        # Hold each lit cell against the skyline up to the line before its own.
        line = lit // len(places)
        place, distance = lit - line * len(places), lines.take(line)
        position = places.take(place) * gaps / distance
        ray = position.astype(np.intp)
        index = (line - 1) * skylines.shape[1] + (awake.cumsum() - 1).take(ray)
        lower, upper = skylines.take(index), skylines.take(index + 1)
        seen = tops.take(lit) >= (lower + (position - ray) * (upper - lower)) * distance - GRAZING
        visible[first + line[seen], place[seen]] = True


def _out_of_shadow(tops: Array, ahead: Array, aside: Array, skyline: Array, gaps: int) -> tuple[Array, Array]:
    """The flat indices of the cells that may be visible, and a mark on the rays that pass near them.

    This only saves time. Most of a block lies below the skyline so far, and can neither be seen nor raise it.
    """
    rays_a_cell = gaps / np.maximum(ahead, 1)
    ray = (aside * rays_a_cell[:, None]).astype(np.intp)
    near = int(rays_a_cell[0]) + 2  # a cell's edges reach no further than this many rays to either side
    shadow = _among_neighbours(np.minimum, skyline, near) - GRAZING
    lit = tops >= shadow.take(ray, mode="clip") * ahead[:, None]
    awake = np.zeros(len(skyline), bool)
    awake.put(ray[lit], True, mode="clip")

    # The first line is done already, and cells beyond the axis or the diagonal belong to another eighth.
    lit[0] = False
    lit[:, 0] &= aside[0] == 0
    corner = max(0, int(ahead[0]))
    lit[:, corner:] &= aside[corner:] <= ahead[:, None]
    return np.flatnonzero(lit), _among_neighbours(np.maximum, awake, near)


def _among_neighbours(choose: np.ufunc, values: Array, near: int) -> Array:
    """The least or the greatest of the values up to `near` places away. Each round doubles the width of the window."""
    values, width = np.concatenate([values[:1].repeat(near), values, values[-1:].repeat(near)]), 1
    while step := min(width, 2 * near + 1 - width):
        values, width = choose(values[:-step], values[step:]), width + step
    return values


def _slopes_crossed(heights: Array, distance: Array, aside: Array, directions: Array) -> Array:
    """For each line but the first, and each ray: the steepest slope to the ground since the line before.

    A ray meets a line between two centres. From the one nearer the axis run the two edges that the ray may cross:
    one across to the other centre, and one back to the line before. Along both, the slope is linear in the direction.
    """
    slopes = heights[1:] / distance
    # How fast the slope grows with the ray's share of the way across: on that edge, and on the steeper of the two.
    across, steeper = rates = np.empty((2, slopes.size))
    np.subtract(slopes.ravel()[1:], slopes.ravel()[:-1], out=across[:-1])
    across[-1] = 0
    back = heights[:-1] - (distance - 1) * slopes
    back[:, 1:] /= aside[1:]
    back[:, 0] = -np.inf  # the first edge back runs through the observer, or behind
    np.maximum(back.ravel(), across, out=steeper)

    # Work in place: these are the largest arrays. A ray that has left the grid reads nonsense, but meets no cell again.
    share = distance * directions
    share += len(aside) * np.arange(len(distance))[:, None] - aside[0]  # `take` counts on from line to line
    whole = np.floor(share)
    share -= whole
    centre = whole.astype(np.intp)
    crossed = slopes.take(centre, mode="clip")
    centre += (share < directions) * slopes.size  # only these rays have crossed the edge back
    share *= rates.take(centre, mode="clip")
    crossed += share
    return crossed
