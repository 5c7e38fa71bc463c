"""Models over completely positive and copositive matrices."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import Self, TypeAlias

import numpy as np

from . import _core, _terms
from ._numbers import numerals
from .errors import InputError
from .expression import Comparison, Constant, Expression, Operand, cells_of, scalar_of, wrap
from .functions import dot
from .model import Model
from .options import whole
from .variables import Constrained, Optimizing, matrix_entries

# (A, b) for dot(A, X) == b, or (A, "<=", b) and likewise ">=" and "==".
Row: TypeAlias = tuple[Constant, Constant] | tuple[Constant, str, Constant]
# (F, G) for dot(F, X) * dot(G, Y). None stands for the factor 1.
Product: TypeAlias = tuple[Constant | None, Constant | None]


class CopCp(Model, Optimizing):
    """A linear program over scalars and completely positive matrices, in which some matrices must be copositive."""

    __slots__ = ()
    kind = "cop-cp"

    def matrix(self, name: str, size: int) -> Expression:
        """Declares a completely positive matrix."""
        size = whole(name, size)
        self._section.setdefault("variables", []).append({"names": [name], "type": "cp", "size": size})
        return matrix_entries(name, size)

    def copositive(self, matrix: Operand) -> None:
        """Requires u'Mu >= 0 for every u >= 0, of a symmetric matrix M that is linear in the variables."""
        text = matrix if isinstance(matrix, str) else self._matrix_text(matrix)
        self._section.setdefault("copositive", []).append(text)

    def _matrix_text(self, matrix: Operand) -> str:
        """The model language cannot list entries, so the matrix is written as a sum of variables times data."""
        cells = cells_of(matrix)
        if cells.ndim != 2 or cells.shape[0] != cells.shape[1] or cells.size == 0:
            raise InputError("copositive", f"expected a square matrix, but this has the shape {cells.shape}")
        size = len(cells)
        parts = [dict(_core.linear_parts(_terms.text(cell))) for cell in cells.flat]
        terms = self._take_whole_matrices(parts, size)
        data: defaultdict[str, list[list[str | int]]] = defaultdict(lambda: [[0] * size for _ in range(size)])
        for position, entry in enumerate(parts):
            for part, coefficient in entry.items():
                data[part][position // size][position % size] = coefficient
        known = self._section.setdefault("data", {})
        names = (name for number in count(len(known) + 1) if (name := f"_M{number}") not in known)
        for (part, rows), name in zip(data.items(), names, strict=False):
            known[name] = rows
            terms.append(_terms.multiply(part, name))
        return _terms.text(_terms.total(terms)) if terms else f"0*eye({size})"

    def _take_whole_matrices(self, parts: list[dict[str, str]], size: int) -> list[_terms.Term]:
        """Removes each multiple of a matrix variable, which would otherwise need one matrix of data an entry."""
        terms = []
        groups = [group for group in self._section.get("variables", []) if group.get("size") == size]
        for name in (name for group in groups for name in group["names"]):
            pairs = list(zip(parts, cells_of(matrix_entries(name, size)).flat, strict=True))
            factor = parts[0].get(pairs[0][1])
            if factor and all(entry.get(variable) == factor for entry, variable in pairs):
                terms.append(_terms.multiply(factor, name))
                for entry, variable in pairs:
                    del entry[variable]
        return terms


class ConePlayer(Constrained):
    """One side of a max-min. It picks a completely positive matrix that meets its linear constraints."""

    __slots__ = ()

    def matrix(self, name: str, size: int) -> Expression:
        """Declares the side's one matrix."""
        if "matrix" in self._section:
            raise InputError(name, f"this side has its matrix already: '{self._section['matrix']}'")
        self._section |= {"matrix": name, "size": whole(name, size)}
        return matrix_entries(name, size)


class Contest(Model):
    """A model with two sides and a payoff."""

    __slots__ = ()

    @property
    def payoff(self) -> Expression:
        """What the maximizer receives."""
        terms = self._section.get("payoff", [])
        if isinstance(terms, Expression):
            return terms
        return wrap(_terms.Sum(terms if isinstance(terms, list) else [terms]) if terms else "0")

    @payoff.setter
    def payoff(self, payoff: Operand) -> None:
        self._section["payoff"] = scalar_of(payoff, "payoff")

    def to_cop_cp(self) -> CopCp:
        """The single-stage program of a max-min or of a game, as `motzkin export --as cop-cp` writes it."""
        return CopCp._adopt(_core.convert(self._text(), True))


class CpMaxMin(Contest):
    """The max min of a bilinear payoff over two completely positive matrices."""

    __slots__ = ()
    kind = "cp-maxmin"

    @property
    def maximizer(self) -> ConePlayer:
        return ConePlayer(self._section.setdefault("maximizer", {}))

    @property
    def minimizer(self) -> ConePlayer:
        return ConePlayer(self._section.setdefault("minimizer", {}))

    @classmethod
    def from_arrays(
        cls, payoff: Constant | Sequence[Product], maximizer: Sequence[Row], minimizer: Sequence[Row]
    ) -> Self:
        """The max-min over matrices X and Y, whose sizes are those of each side's first constraint.

        `payoff` is a list of pairs (F, G) for the sum of dot(F, X) * dot(G, Y), or a NumPy array Q with four axes for
        the sum of Q[i, j, k, l] X[i, j] Y[k, l]. A constraint is (A, b) for dot(A, X) == b, or (A, "<=", b).
        """
        model = cls()
        x = _side_from_rows(model.maximizer, "X", maximizer, "maximizer")
        y = _side_from_rows(model.minimizer, "Y", minimizer, "minimizer")
        if isinstance(payoff, (list, tuple)):
            # Nested lists could be either form.
            if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in payoff):
                raise InputError("payoff", "expected a list of tuples (F, G), or a NumPy array with four axes")
            model.payoff = sum((1 if f is None else dot(f, x)) * (1 if g is None else dot(g, y)) for f, g in payoff)
            return model
        tensor = numerals(payoff)
        if tensor.shape != x.shape + y.shape:
            raise InputError("payoff", f"expected the shape {x.shape + y.shape}, but found {tensor.shape}")
        model.payoff = x.reshape(-1) @ (wrap(tensor.reshape(np.prod(x.shape), -1)) @ y.reshape(-1))
        return model


def _side_from_rows(player: ConePlayer, name: str, rows: Sequence[Row], place: str) -> Expression:
    if len(rows) == 0 or any(not isinstance(row, (tuple, list)) or len(row) not in (2, 3) for row in rows):
        raise InputError(place, 'expected one or more constraints, each (A, b) or (A, "<=", b)')
    matrix = player.matrix(name, len(np.atleast_1d(numerals(rows[0][0]))))
    player.require(Comparison(dot(row[0], matrix), row[1] if len(row) == 3 else "==", row[-1]) for row in rows)
    return matrix
