"""Declaring variables and constraints, which players and programs do alike."""

import math
from collections.abc import Iterable
from itertools import groupby, product
from typing import Any, TypeAlias

import numpy as np

from ._numbers import dense, numeral
from .errors import InputError
from .expression import Comparison, Constant, Expression, Operand, scalar_of, wrap

Shape: TypeAlias = int | tuple[int, ...]
Constraints: TypeAlias = "Comparison | str | Iterable[Constraints]"
Section: TypeAlias = dict[str, Any]  # an object of the model file


def constraint_texts(constraints: Constraints) -> list[str]:
    if isinstance(constraints, Comparison):
        return list(constraints.texts().flat)
    if isinstance(constraints, str):
        return [constraints]
    if isinstance(constraints, Expression) or not isinstance(constraints, Iterable):
        raise TypeError(f"expected a comparison of expressions, but found {type(constraints).__name__}")
    return [text for constraint in constraints for text in constraint_texts(constraint)]


def matrix_entries(name: str, size: int) -> Expression:
    """Mirrored entries are one variable, and get one spelling."""
    rows = [[f"{name}[{min(i, j) + 1},{max(i, j) + 1}]" for j in range(size)] for i in range(size)]
    return wrap(np.array(rows, dtype=object).reshape(size, size))


def _bound(value: object) -> str:
    if isinstance(value, (float, np.floating)) and math.isinf(value):
        return "inf" if value > 0 else "-inf"
    return value if isinstance(value, str) and value in ("inf", "-inf") else numeral(value)


def _bounds(given: Constant | None, absent: str, shape: tuple[int, ...], place: str) -> Iterable[str]:
    try:
        entries = dense(given)
        texts = [absent if entry is None else _bound(entry) for entry in entries.flat]
        return np.broadcast_to(np.array(texts, dtype=object).reshape(entries.shape), shape).flat
    except InputError as error:
        raise InputError(place, error.cause) from None
    except ValueError:
        raise InputError(place, f"the bounds do not fit the shape {shape}") from None


class Part:
    """A model or one of its sides: an object of the model file."""

    __slots__ = ("_section",)

    def __init__(self, section: Section) -> None:
        self._section = section

    @property
    def name(self) -> str:
        return str(self._section.get("name", ""))

    @name.setter
    def name(self, name: str) -> None:
        self._section["name"] = name


class Constrained(Part):
    """A part of a model that has constraints."""

    __slots__ = ()

    def require(self, *constraints: Constraints) -> None:
        """Adds constraints: comparisons of any shape, strings of the model language, or lists of these."""
        self._section.setdefault("constraints", []).extend(constraint_texts(constraints))


class Declaring(Constrained):
    """A part of a model that has variables. The entries of an array "x" are named x1, x2, ... or x1_1, x1_2, ..."""

    __slots__ = ()

    def binary(self, name: str, shape: Shape = ()) -> Expression:
        return self._declare("binary", name, shape, 0, None)

    def integer(
        self, name: str, shape: Shape = (), *, lower: Constant | None = 0, upper: Constant | None = None
    ) -> Expression:
        """In a game it needs finite bounds, stated or implied by the constraints."""
        return self._declare("integer", name, shape, lower, upper)

    def real(
        self, name: str, shape: Shape = (), *, lower: Constant | None = 0, upper: Constant | None = None
    ) -> Expression:
        """A bound is a number or an array. None, or an infinite entry, leaves it open."""
        return self._declare("real", name, shape, lower, upper)

    def _declare(
        self, kind: str, name: str, shape: Shape, lower: Constant | None, upper: Constant | None
    ) -> Expression:
        if not isinstance(name, str):
            raise TypeError(f"a variable needs a name before its shape, but found {type(name).__name__}")
        cells = np.empty(shape, dtype=object)
        stem = name + "_" if cells.ndim and name[-1:].isdigit() else name
        names = [stem + "_".join(index) for index in product(*(map(str, range(1, size + 1)) for size in cells.shape))]
        lows, highs = _bounds(lower, "-inf", cells.shape, name), _bounds(upper, "inf", cells.shape, name)
        for (low, high), members in groupby(zip(names, lows, highs, strict=True), key=lambda entry: entry[1:]):
            group = {"names": [member[0] for member in members], "type": kind}
            if kind != "binary":
                group |= {"lower": low, "upper": high}
            self._section.setdefault("variables", []).append(group)
        return wrap(np.array(names, dtype=object).reshape(cells.shape))


class Optimizing(Declaring):
    """A part of a model that has an objective."""

    __slots__ = ()

    def maximize(self, objective: Operand) -> None:
        self._section["maximize"] = scalar_of(objective, "maximize")
        self._section.pop("minimize", None)

    def minimize(self, objective: Operand) -> None:
        self._section["minimize"] = scalar_of(objective, "minimize")
        self._section.pop("maximize", None)
