"""How results draw themselves."""

from collections.abc import Callable
from typing import Any, TypeAlias

#: A call into the core, lacking only its last argument: whether to give the answer's picture.
Question: TypeAlias = Callable[[bool], Any]


class Drawable:
    """A result that shows itself in a notebook, as the command's `--plot` draws it."""

    __slots__ = ()
    _question: Question

    def to_svg(self) -> str:
        """The input and the answer, as an SVG document."""
        return str(self._question(True))

    def _repr_svg_(self) -> str:
        return self.to_svg()
