"""How shapes meet: matrices, predicates and joins."""

from dataclasses import dataclass, field, fields
from functools import partial

from . import _core
from ._geometries import Geometries
from ._input import brought, together
from ._numbers import Data, Indices, thread_limit
from ._picture import Drawable, Question


@dataclass(slots=True, eq=False)
class Relation(Drawable):
    """The DE-9IM `matrix` of two shapes, and each named predicate from the first to the second."""

    matrix: str
    intersects: bool
    disjoint: bool
    contains: bool
    within: bool
    covers: bool
    covered_by: bool
    touches: bool
    crosses: bool
    overlaps: bool
    equals: bool
    _question: Question = field(repr=False)

    def matches(self, pattern: str) -> bool:
        """Whether the matrix fits nine characters: `F`, `0`, `1`, `2`, `T` for any but `F`, or `*` for any at all."""
        return _core.satisfies(self.matrix, pattern)


def relate(a: Data, b: Data, *, earth: bool = False, threads: int | None = None) -> Relation:
    """How `a` and `b` meet, each as the union of all its rows. `each.relate` and `join` compare rows.

    The matrix has the dimension of what the interior, boundary and exterior of `a` share with those of `b`, row by
    row, or `F` for nothing. Polygons are read by the even-odd rule, so none is invalid.

    >>> found = relate("LINESTRING (1 1, 5 1)", "POLYGON ((0 0, 4 0, 0 4, 0 0))")
    >>> found.matrix, found.crosses, found.matches("T*F**F***")
    ('1010F0212', True, False)
    """
    question = partial(_core.relation, *both(a, b, earth), earth, thread_limit(threads))
    matrix = question(False)
    verdicts = {own.name: _core.satisfies(matrix, own.name) for own in fields(Relation)[1:-1]}
    return Relation(matrix=matrix, _question=question, **verdicts)


def both(a: Data, b: Data, earth: bool) -> tuple[_core.Column, _core.Column]:
    first = Geometries(a)._column
    return together(first, first if b is a else Geometries(b)._column, earth)


def join(
    a: Data,
    b: Data = None,
    predicate: str = "intersects",
    *,
    max_distance: float | None = None,
    left: bool = False,
    earth: bool = False,
    threads: int | None = None,
) -> Indices:
    """The sorted pairs `[i, j]` such that `predicate` holds from row `i` of `a` to row `j` of `b`, as `(k, 2)`.

    It is `intersects`, `contains`, `within`, `covers`, `covered_by`, `touches`, `crosses`, `overlaps`, `equals` or a
    DE-9IM pattern. `max_distance` pairs instead the rows that are no farther apart than that. With no `b`, each row
    is paired with the others. `left` adds `[i, -1]` for each row of `a` that has no match.

    >>> fields = [[(0, 0), (4, 0), (0, 4)], [(0, 0), (3, 0), (3, 3), (0, 3)]]
    >>> join([(1, 1), (7, 0)], fields, "within", left=True).tolist()
    [[0, 0], [0, 1], [1, -1]]
    """
    first, second = (
        (brought(Geometries(a)._column, earth), None) if b is None else both(a, b, earth)
    )
    return _core.join_pairs(
        first, second, (predicate, max_distance, bool(left)), earth, thread_limit(threads)
    )
