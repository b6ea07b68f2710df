"""Small histograms of vertex counts. Both axes are logarithmic."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

WIDTH, HEIGHT = 176, 28
_MARGIN, _LEAST_BAR = 3, 4
_RANGE = 1000
"""Heights span at least this ratio, or reach down to 1, so that like counts look alike."""


@dataclass(frozen=True)
class Bars:
    path: str
    thickness: int
    peak: int
    """The greatest count."""
    mode: int
    """The number of vertices that has it."""


def bars(counts: Mapping[int, int]) -> Bars:
    """Of counts by number of vertices. Where bars share a pixel, the tallest is drawn.

    >>> bars({3: 55, 4: 3})
    Bars(path='M3 28v-28M173 28v-11', thickness=4, peak=55, mode=3)
    """
    peak = max(counts.values())
    across, up = (min(counts), max(counts)), (max(1, min(*counts.values(), peak // _RANGE)), peak)
    heights: dict[int, int] = {}
    for vertices, count in counts.items():
        x = round(_MARGIN + (WIDTH - 2 * _MARGIN) * _share(vertices, *across, alone=0))
        height = round(_LEAST_BAR + (HEIGHT - _LEAST_BAR) * _share(count, *up, alone=1))
        heights[x] = max(height, heights.get(x, 0))
    places = sorted(heights)
    gap = min((b - a for a, b in pairwise(places)), default=WIDTH)
    path = "".join(f"M{x} {HEIGHT}v-{heights[x]}" for x in places)
    thickness = 4 if gap > 5 else 2 if len(places) < WIDTH // 4 else 1
    return Bars(path, thickness, peak, max(counts, key=counts.__getitem__))


def _share(value: int, low: int, high: int, alone: float) -> float:
    span = math.log(high / low)
    return math.log(value / low) / span if span else alone
