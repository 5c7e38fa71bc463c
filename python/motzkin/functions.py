"""Functions of expressions. `sign` and `indicator` take binary and integer variables only."""

import math
from collections.abc import Sequence
from functools import partial, reduce

import numpy as np

from ._terms import call, text
from .errors import InputError
from .expression import Comparison, Expression, Operand, cells_of, elementwise, reduced, wrap


def array(entries: Operand) -> Expression:
    """One expression from nested lists of expressions and numbers."""
    return wrap(cells_of(entries))


def concatenate(parts: Sequence[Operand], axis: int = 0) -> Expression:
    """Joins arrays along an axis. A scalar counts as an array of one entry."""
    return wrap(np.concatenate([np.atleast_1d(cells_of(part)) for part in parts], axis=axis))


def dot(left: Operand, right: Operand) -> Expression:
    """The inner product of two arrays of one shape."""
    first, second = array(left), array(right)
    if first.shape != second.shape:
        raise InputError("", f"dot takes arrays of one shape, but these have {first.shape} and {second.shape}")
    return (first * second).sum()


def sign(operand: Operand) -> Expression:
    return elementwise(lambda _, term: f"sign({text(term)})", 0, operand)


def _extreme(function: str, operands: Sequence[Operand]) -> Expression:
    arguments = reduce(lambda so_far, more: elementwise(lambda a, b: f"{text(a)}, {text(b)}", so_far, more), operands)
    return elementwise(lambda _, listed: call(function, [listed]), 0, arguments)


def minimum(first: Operand, second: Operand, *others: Operand) -> Expression:
    """The least of the operands, entry by entry."""
    return _extreme("min", (first, second, *others))


def maximum(first: Operand, second: Operand, *others: Operand) -> Expression:
    """The greatest of the operands, entry by entry."""
    return _extreme("max", (first, second, *others))


def norm(operand: Operand, order: float | str = 2, axis: int | None = None) -> Expression:
    """The 1-norm, the Euclidean norm or the maximum norm of all entries, or of each line along an axis."""
    entries = array(operand)
    kind = norm_key(order, "norm")
    if kind == 2:
        return reduced(partial(call, "norm"), entries, axis)
    return abs(entries).sum(axis) if kind == 1 else abs(entries).max(axis)


def norm_key(order: float | str, place: str) -> int | str:
    """As a model file writes it."""
    if order in (math.inf, "inf"):
        return "inf"
    if order not in (1, 2):
        raise InputError(place, f"it must be 1, 2 or inf, and not {order!r}")
    return int(order)


def indicator(comparison: Comparison) -> Expression:
    """1 where the comparison holds, else 0."""
    if not isinstance(comparison, Comparison):
        raise TypeError(f"expected a comparison of expressions, but found {type(comparison).__name__}")
    return elementwise(lambda _, term: f"({text(term)})", 0, wrap(comparison.texts()))
