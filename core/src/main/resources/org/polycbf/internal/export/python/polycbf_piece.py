"""One piece h = A x + b >= 0: how deep a state lies in it, and its condition there."""

import functools
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING or not __package__:
    from polycbf_coordinates import coordinates
    from polycbf_ieee import maximum, minimum
    from polycbf_recovery import Rank
    from polycbf_rows import FORGIVEN, Condition, Vector, affine
else:
    from .polycbf_coordinates import coordinates
    from .polycbf_ieee import maximum, minimum
    from .polycbf_recovery import Rank
    from .polycbf_rows import FORGIVEN, Condition, Vector, affine

# A steep alpha may overflow deep inside the set, where the row is simply met.
LARGEST_PULL = 1e200
# Widens a bound by far more than its rounding error.
SPARE = 1 + 1e-9
# Keeps the joint limits from vanishing where nothing moves and nothing is forgiven.
FAINT = 1e-100
# In place of how far a corrected input falls short: the wanted one needs no correction.
PASSES = -1.0


class Terms(NamedTuple):
    """The model at one state, where x' = f + g u."""

    # For each corner of the disturbance box, f and the columns of g.
    corners: list[list[Vector]]
    # What each disturbance that enters separately may add to the rates, or take off.
    spreads: list[Vector]


class Piece(NamedTuple):
    """One polytope, as tables with a row on each line."""

    # Rows a, b of a.x + b >= 0.
    facets: str
    # For each state, a low and a high bound, beyond which the piece holds no state.
    box: str
    # For each input, its low and high limit in this piece.
    limits: str
    # Rows w, p, q of the step condition w.F + p.x + q >= 0; none without a period.
    steps: str
    # For each state, how far the true one may be from the one that the filter is given.
    error: str
    # For each angle that the rows name: its place, its turn, and the piece's middle.
    angles: str
    # How far below zero a scaled row of the condition may be, in half-widths a second.
    tolerance: float


def table(text: str) -> list[Vector]:
    return [list(map(float, line.split())) for line in text.strip().splitlines()]


class Demand(NamedTuple):
    """What a piece asks of the input at one state."""

    # Scaled rows c + G u, but for those that every input within the limits meets.
    condition: Condition
    # How far below zero a wanted input may leave a row, and still pass.
    tolerance: float
    # Gives each row the rank of the facet that it guards.
    ranks: Callable[[], list[Rank]]
    # Gives how far short the rows may fall by rounding alone. A tolerance can be
    # finer than doubles resolve the rates.
    rounding: Callable[[], float]
    # Gives the size that joint limits take beside the rows. What those forgive is
    # then at most 1e-9 of them, whatever the unit of time.
    limit_scale: Callable[[], float]


class PieceRows:
    """A piece, ready for use. States are finite, and terms are the model's there."""

    def __init__(self, piece: Piece, half_widths: Vector) -> None:
        self._half_widths = half_widths
        self._facets = table(piece.facets)
        self._box = table(piece.box)
        self._angles = table(piece.angles)
        self._steps = table(piece.steps)
        self._low = [row[0] for row in table(piece.limits)]
        self._high = [row[1] for row in table(piece.limits)]
        self._tolerance = piece.tolerance
        self._sizes = [list(map(abs, row)) for row in self._steps or self._facets]
        error = [row[0] for row in table(piece.error)]
        # The facets of the states that count as inside: those within their error of it.
        self._outer: list[Vector] = []
        # What brings each facet to unit length in the state box scaled to [-1, 1].
        self._scales = []
        for *normal, offset in self._facets:
            moved = offset + affine(list(map(abs, normal)), 0.0, error)
            self._outer.append([*normal, moved])
            sides = (a * half for a, half in zip(normal, half_widths))
            length = functools.reduce(math.hypot, sides, 0.0)
            self._scales.append(1 / length if length > 0 else 1.0)

    def is_near(self, x: Vector) -> bool:
        """Tells whether a state is in the piece's box."""
        x = coordinates(self._angles, x)
        return all(low <= value <= high for value, (low, high) in zip(x, self._box))

    def depth(self, x: Vector, outer: bool = False) -> float:
        """Returns the least scaled row, as it is or moved out by the error."""
        x = coordinates(self._angles, x)
        least = math.inf
        for facet, scale in zip(self._outer if outer else self._facets, self._scales):
            depth = affine(facet, facet[-1], x) * scale
            # Only a state so far out that the sum overflows gives NaN.
            least = -math.inf if math.isnan(depth) else min(least, depth)
        return least

    def may_hold(self, x: Vector) -> bool:
        """Tells whether a state in the piece could have been read as this one."""
        if not self.is_near(x):
            return False
        x = coordinates(self._angles, x)
        for facet, scale in zip(self._outer, self._scales):
            if not affine(facet, facet[-1], x) * scale >= -FORGIVEN:
                return False
        return True

    def distance(self, x: Vector) -> float:
        """Adds up, over the axes, the most that one facet asks the state to move.

        So one that is far out on one axis is nearest the piece that fits the others.
        """
        x = coordinates(self._angles, x)
        gaps = [0.0] * len(x)
        for facet, scale in zip(self._outer, self._scales):
            height = affine(facet, facet[-1], x)
            for i, half in enumerate(self._half_widths if height < 0 else ()):
                gaps[i] = max(gaps[i], -height * scale * (abs(facet[i]) * half * scale))
        return affine(gaps, 0.0, [1.0] * len(x))

    def demand(
        self, x: Vector, terms: Terms, alpha: Callable[[float], float]
    ) -> Demand:
        x = coordinates(self._angles, x)
        sources = [(row, affine(row[len(x) :], row[-1], x), 1.0) for row in self._steps]
        if not sources:
            for facet, scale in zip(self._outer, self._scales):
                pull = minimum(alpha(affine(facet, facet[-1], x)), LARGEST_PULL)
                sources.append((facet, pull, scale))
        speeds = self._speeds(terms)
        rows = []
        kept = []
        for r, (weights, pull, scale) in enumerate(sources):
            # An infinite limit or an undefined model keeps every row.
            if pull > affine(self._sizes[r], 0.0, speeds):
                continue
            kept.append(r)
            left = pull
            for spread in terms.spreads:
                left -= abs(affine(weights, 0.0, spread))
            for drift, *gains in terms.corners:
                row = [affine(weights, left, drift) * scale]
                rows.append(row + [affine(weights, 0.0, g) * scale for g in gains])
        condition = Condition(rows, self._low, self._high, self._tolerance)
        return Demand(
            condition,
            self._tolerance,
            lambda: self._ranks(x, condition, kept),
            lambda: FORGIVEN * self._fastest(speeds),
            lambda: max(self._fastest(speeds), self._tolerance / FORGIVEN, FAINT),
        )

    def _ranks(self, x: Vector, condition: Condition, kept: list[int]) -> list[Rank]:
        corners = len(condition.rows) // max(1, len(kept))
        facets = [r % len(self._facets) for r in kept for _ in range(corners)]
        ranks = []
        for facet, scale in zip(self._outer, self._scales):
            met = affine(facet, facet[-1], x) * scale >= -FORGIVEN
            ranks.append(Rank.KEEPABLE if met else Rank.BROKEN)
        for row, r in zip(condition.rows, facets):
            if ranks[r] is Rank.KEEPABLE and condition.highest(row) < -self._tolerance:
                ranks[r] = Rank.SLIPPING
        return [ranks[r] for r in facets]

    def _fastest(self, speeds: Vector) -> float:
        """Returns the greatest speed in half-widths a second, up to one."""
        return max(min(1.0, s / half) for s, half in zip(speeds, self._half_widths))

    def _speeds(self, terms: Terms) -> Vector:
        """Bounds the size of each state's rate, over all inputs and disturbances."""
        largest = [max(-low, high) for low, high in zip(self._low, self._high)]
        speeds = [0.0] * len(self._half_widths)
        for columns in terms.corners:
            for i, rate in enumerate(zip(*columns)):
                drift, *gains = map(abs, rate)
                speeds[i] = maximum(speeds[i], SPARE * affine(gains, drift, largest))
        for spread in terms.spreads:
            speeds = [speed + SPARE * abs(part) for speed, part in zip(speeds, spread)]
        return speeds
