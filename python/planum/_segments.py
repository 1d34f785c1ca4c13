"""Where segments meet, and when moving ones do."""

from dataclasses import dataclass, field
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from . import _core, _frames
from ._input import as_column, as_rows, as_segments, brought
from ._numbers import Data, Floats, Indices, thread_limit
from ._picture import Drawable, Question, kept

_KINDS = np.array(["cross", "touch", "overlap"])


@dataclass(slots=True, eq=False)
class Intersections(Drawable):
    """The `k` pairs that meet, sorted by their `(k, 2)` `indices`.

    `kinds` holds `cross`, `touch` or `overlap`. `at` is the `(k, 2)` common point, as the nearest
    floats. An overlap runs from `at` to `end`; for the other kinds the two are equal.
    """

    indices: Indices
    kinds: NDArray[np.str_]
    at: Floats
    end: Floats
    _question: Question = field(repr=False)

    @property
    def count(self) -> int:
        """How many pairs meet."""
        return len(self.indices)

    def __len__(self) -> int:
        return len(self.indices)


@dataclass(slots=True, eq=False)
class Collision(Drawable):
    """The first `time` at which two segments or bodies meet, their `indices`, and a point of both, `at`.

    If none do, `time` and `at` are `None`, and `indices` is empty.
    """

    indices: Indices
    time: float | None
    at: tuple[float, float] | None
    _question: Question = field(repr=False)

    @property
    def meet(self) -> bool:
        """Whether any two meet."""
        return self.time is not None


def _find(
    segments: Data, first_only: str | None, ignore_joints: bool, earth: bool, threads: int
) -> Intersections:
    question = partial(
        _core.intersections,
        kept(as_segments(segments, earth)),
        first_only,
        ignore_joints,
        earth,
        threads,
    )
    indices, kinds, ends = question(False)
    return Intersections(indices, _KINDS.take(kinds), ends[:, :2], ends[:, 2:], question)


def intersections(
    segments: Data, *, ignore_joints: bool = False, earth: bool = False, threads: int | None = None
) -> Intersections:
    """Every pair of segments that meets. `ignore_joints` leaves out those that only share an end.

    Rows are `x1, y1, x2, y2`. Lines and polygons give their edges, in order.

    >>> found = intersections([(0, 0, 4, 4), (9, 9, 9, 8), (0, 4, 4, 0)])
    >>> found.indices.tolist(), found.kinds.tolist(), found.at.tolist()
    ([[0, 2]], ['cross'], [[2.0, 2.0]])
    """
    return _find(segments, None, ignore_joints, earth, thread_limit(threads))


def any_intersection(
    segments: Data,
    *,
    algorithm: Literal["auto", "sweep", "active-list", "brute"] = "auto",
    ignore_joints: bool = False,
    earth: bool = False,
) -> Intersections:
    """As `intersections`, but it stops at the first pair found. The result is false if there is none.

    >>> bool(any_intersection([(0, 0, 1, 1), (2, 2, 3, 3)]))
    False
    """
    return _find(segments, algorithm, ignore_joints, earth, 1)


def count_intersections(
    segments: Data, *, ignore_joints: bool = False, earth: bool = False, threads: int | None = None
) -> int:
    """How many pairs meet, with no memory for them.

    >>> count_intersections([(0, 1, 3, 1), (1, 0, 1, 3), (2, 0, 2, 3)])
    2
    """
    return _core.count_intersections(
        as_segments(segments, earth), ignore_joints, earth, thread_limit(threads)
    )


def collide(
    moving: Data, velocities: Data = None, *, until: float | None = None, earth: bool = False
) -> Collision:
    """When two moving segments or bodies first meet, from time 0 up to `until`.

    Rows are `x1, y1, x2, y2, vx1, vy1, vx2, vy2`: the ends at time 0, then their velocities. With `(n, 2)`
    `velocities`, `moving` is instead `n` shapes. Each moves whole, and its own edges do not count. A frame
    gives its columns `vx` and `vy`, if it has them.

    >>> collide([(0, 0, 1, 0, 0, 0, 0, 0), (5, 0, 6, 0, -1, 0, -1, 0)]).time
    4.0
    >>> collide([[(0, 0), (2, 0), (2, 2), (0, 2)], [(8, 1), (9, 0), (9, 2)]], [(1, 0), (-2, 0)]).at
    (4.0, 1.0)
    """
    question: Question
    if velocities is None:
        question = partial(_core.collide, kept(as_rows(moving, 8)), until, earth)
    else:
        bodies = brought(as_column(moving, flat="points", rings="polygons"), earth)
        speeds = _frames.velocities(velocities) if _frames.is_frame(velocities) else velocities
        question = partial(_core.collide_bodies, bodies, kept(as_rows(speeds)), until, earth)
    indices, time, at = question(False)
    return Collision(indices, time, at, question)
