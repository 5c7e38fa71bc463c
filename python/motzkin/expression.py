"""Expressions of any shape, with NumPy's operators, indexing and broadcasting."""

import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NoReturn, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core, _terms
from ._numbers import Cells, Number, is_sparse, numeral, numerals
from ._products import matrix_product
from ._terms import Sum, Term
from .errors import InputError


class Sparse(Protocol):
    def tocsr(self) -> Any: ...


Constant: TypeAlias = Number | NDArray[Any] | Sparse | Sequence[Any]
Operand: TypeAlias = "Expression | Constant"


class Expression:
    """A scalar or an array of polynomial or piecewise expressions. A model's methods make its variables.

    `Expression("x1*(1 - u)")` reads a scalar in the language of model files.
    """

    __slots__ = ("_value",)
    __array_ufunc__ = None  # so that an array on the left leaves the operation to us
    _value: Term | Cells

    def __init__(self, text: str) -> None:
        self._value = Sum((_core.expression(text),))

    @property
    def shape(self) -> tuple[int, ...]:
        return self._value.shape if isinstance(self._value, np.ndarray) else ()

    @property
    def ndim(self) -> int:
        return len(self.shape)

    @property
    def T(self) -> "Expression":
        return wrap(cells_of(self).T)

    def reshape(self, *shape: Any) -> "Expression":
        return wrap(cells_of(self).reshape(*shape))

    def diagonal(self) -> "Expression":
        return wrap(cells_of(self).diagonal())

    def trace(self) -> "Expression":
        return self.diagonal().sum()

    def sum(self, axis: int | None = None, out: None = None) -> "Expression":
        """`out` is there for np.sum, which passes it."""
        return reduced(_terms.total, self, axis)

    def max(self, axis: int | None = None, out: None = None) -> "Expression":
        return reduced(partial(_terms.extreme, "max"), self, axis)

    def min(self, axis: int | None = None, out: None = None) -> "Expression":
        return reduced(partial(_terms.extreme, "min"), self, axis)

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a scalar expression has no length")
        return self.shape[0]

    def __getitem__(self, index: Any) -> "Expression":
        value = self._value
        return wrap(value[index] if type(value) is np.ndarray else cells_of(self)[index])

    def __iter__(self) -> Iterator["Expression"]:
        return map(self.__getitem__, range(len(self)))

    def __array__(self, dtype: object = None, copy: object = None) -> Cells:
        """The entries as scalar expressions, on which np.dot, np.outer and the like do the right thing."""
        # SciPy cannot multiply such an array, and leaves `S @ x` to us only if it sees a single object.
        for_scipy = sys._getframe(1).f_globals.get("__name__", "").startswith("scipy.sparse")
        entries = np.empty(() if for_scipy else self.shape, dtype=object)
        for index in np.ndindex(entries.shape):
            entries[index] = self[index] if index else self
        return entries

    def __add__(self, other: Operand) -> "Expression":
        return elementwise(_terms.add, self, other)

    def __radd__(self, other: Operand) -> "Expression":
        return elementwise(_terms.add, other, self)

    def __sub__(self, other: Operand) -> "Expression":
        return elementwise(_terms.subtract, self, other)

    def __rsub__(self, other: Operand) -> "Expression":
        return elementwise(_terms.subtract, other, self)

    def __mul__(self, other: Operand) -> "Expression":
        if type(other) is Expression:
            return elementwise(_terms.multiply, self, other)
        return self.__rmul__(other)

    def __rmul__(self, other: Operand) -> "Expression":
        # Only NumPy's and SciPy's matrix classes, as against their arrays, have getH.
        if not isinstance(other, float) and hasattr(other, "getH") and self.shape:
            raise TypeError("* is entry by entry here, but not for this matrix class: write @, or make it an array")
        return elementwise(_terms.multiply, other, self)

    def __truediv__(self, other: Operand) -> "Expression":
        return elementwise(_terms.divide, self, other)

    def __rtruediv__(self, other: Operand) -> "Expression":
        return elementwise(_terms.divide, other, self)

    def __pow__(self, exponent: Constant) -> "Expression":
        return elementwise(_terms.power, self, exponent)

    def __neg__(self) -> "Expression":
        return elementwise(_terms.subtract, 0, self)

    def __pos__(self) -> "Expression":
        return self

    def __abs__(self) -> "Expression":
        return elementwise(lambda _, term: _terms.call("abs", [term]), 0, self)

    def __matmul__(self, other: Operand) -> "Expression":
        right = other if is_sparse(other) else cells_of(other)
        return wrap(matrix_product(cells_of(self), right, None if isinstance(other, Expression) else "right"))

    def __rmatmul__(self, other: Operand) -> "Expression":
        return wrap(matrix_product(other if is_sparse(other) else cells_of(other), cells_of(self), "left"))

    def __le__(self, other: Operand) -> "Comparison":
        return Comparison(self, "<=", other)

    def __ge__(self, other: Operand) -> "Comparison":
        return Comparison(self, ">=", other)

    def __lt__(self, other: Operand) -> "Comparison":
        return Comparison(self, "<", other)

    def __gt__(self, other: Operand) -> "Comparison":
        return Comparison(self, ">", other)

    def __eq__(self, other: Operand) -> "Comparison":  # type: ignore[override]
        return Comparison(self, "==", other)

    def __ne__(self, other: Operand) -> "Comparison":  # type: ignore[override]
        return Comparison(self, "!=", other)

    __hash__ = object.__hash__

    def __bool__(self) -> NoReturn:
        raise TypeError("an expression has no truth value")

    def __str__(self) -> str:
        if not isinstance(self._value, np.ndarray):
            return _terms.text(self._value)
        formatter: Any = {"object": _terms.text}
        return np.array2string(self._value, separator=", ", formatter=formatter)

    def __repr__(self) -> str:
        return f"<Expression {self}>"

    def __getstate__(self) -> Term | Cells:
        # A long sum is a deep chain until its text is taken, and pickle would follow it by recursion.
        for term in cells_of(self).flat:
            _terms.text(term)
        return self._value

    def __setstate__(self, value: Term | Cells) -> None:
        self._value = value


class Comparison:
    """Two expressions compared entry by entry: a constraint, or the argument of `indicator`."""

    def __init__(self, left: Operand, relation: str, right: Operand) -> None:
        self._texts = elementwise(lambda a, b: f"{_terms.text(a)} {relation} {_terms.text(b)}", left, right)

    def texts(self) -> Cells:
        """Each entry in the language of model files."""
        return cells_of(self._texts)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a comparison of expressions has no truth value: write a chain as two constraints, "
            "pass a NumPy array of expressions through motzkin.array before comparing it, "
            "and use motzkin.minimum, motzkin.maximum or motzkin.indicator in a payoff"
        )

    def __repr__(self) -> str:
        return f"<Comparison {self._texts}>"


def wrap(value: Term | Cells) -> Expression:
    expression = Expression.__new__(Expression)
    expression._value = value.item() if type(value) is np.ndarray and value.ndim == 0 else value
    return expression


def _holds_expression(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.dtype == object and any(map(_holds_expression, value.flat))
    return isinstance(value, Expression) or (isinstance(value, (list, tuple)) and any(map(_holds_expression, value)))


def cells_of(operand: Any) -> Cells:
    """The operand's terms as an array, which has no axes for a scalar."""
    if isinstance(operand, Expression):
        return np.asarray(operand._value, dtype=object)
    if isinstance(operand, Comparison):
        raise TypeError("a comparison is no number; motzkin.indicator makes it 1 or 0")
    if not _holds_expression(operand):
        return numerals(operand)
    if isinstance(operand, np.ndarray):
        return cells_of(operand.tolist())
    parts = [cells_of(part) for part in operand]
    if any(part.shape != parts[0].shape for part in parts):
        raise InputError("", "the rows of an array differ in length")
    return np.stack(parts)


def _value_of(operand: Any) -> Term | Cells:
    if type(operand) is Expression:
        return operand._value
    return numeral(operand) if isinstance(operand, (float, int, np.integer)) else cells_of(operand)


def elementwise(operation: Callable[[Term, Term], Term], left: Operand, right: Operand) -> Expression:
    first, second = _value_of(left), _value_of(right)
    if not isinstance(first, np.ndarray) and not isinstance(second, np.ndarray):
        return wrap(operation(first, second))
    first, second = np.asarray(first, dtype=object), np.asarray(second, dtype=object)
    try:
        pairs = np.broadcast(first, second)
    except ValueError:
        raise InputError("", f"the shapes {first.shape} and {second.shape} do not match") from None
    return wrap(np.array([operation(a, b) for a, b in pairs], dtype=object).reshape(pairs.shape))


def reduced(operation: Callable[[list[Term]], Term], operand: Operand, axis: int | None) -> Expression:
    """The operation on all entries, or on each line along an axis."""
    if axis is None:
        return wrap(operation(list(cells_of(operand).flat)))
    cells = np.moveaxis(cells_of(operand), axis, -1)
    terms = [operation(list(cells[index])) for index in np.ndindex(cells.shape[:-1])]
    return wrap(np.array(terms, dtype=object).reshape(cells.shape[:-1]))


def scalar_of(operand: Operand, place: str) -> Expression:
    """A string is read as an expression."""
    expression = Expression(operand) if isinstance(operand, str) else wrap(_value_of(operand))
    if expression.shape:
        raise InputError(place, f"expected a scalar, but this has the shape {expression.shape}; .sum() adds it up")
    return expression
