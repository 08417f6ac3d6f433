"""Gives a state as some rows take it: with each angle at the turn nearest to them."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING or not __package__:
    from polycbf_rows import Vector
else:
    from .polycbf_rows import Vector


def coordinates(angles: Sequence[Vector], x: Vector) -> Vector:
    """Each angle is a state's place, its turn, and the middle to be near."""
    if not angles:
        return x
    turned = list(x)
    for state, turn, middle in angles:
        if abs(x[int(state)] - middle) > turn / 2:
            # The remainder is exact, however many turns it takes off.
            rest = math.fmod(x[int(state)], turn)
            turned[int(state)] = rest + turn * math.floor((middle - rest) / turn + 0.5)
    return turned
