"""How results draw themselves."""

from collections.abc import Callable
from typing import Any, TypeAlias

from ._numbers import Array

#: A call into the core, lacking only its last argument: whether to give the answer's picture.
Question: TypeAlias = Callable[[bool], Any]
_MOST_COPIED = 1 << 18


def kept(rows: Array) -> Array:
    """Input for a later picture. A small array is copied, so that the caller may use it again."""
    return rows.copy() if rows.nbytes <= _MOST_COPIED else rows


class Drawable:
    """A result that shows itself in a notebook, as the command's `--plot` draws it."""

    __slots__ = ()
    _question: Question

    def to_svg(self) -> str:
        """The input and the answer, as an SVG document."""
        return str(self._question(True))

    def _repr_svg_(self) -> str:
        return self.to_svg()
