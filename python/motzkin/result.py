"""What a solve returns. docs/results.md describes each field."""

import os
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _core
from ._numbers import Floats, floats, optional_fraction
from .answer import Answer, FilePath
from .expression import Expression
from .relaxation import Relaxation, Sides
from .strategy import Atoms, Strategy, variable_names

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Branching:
    """The search over the points of a pure player, or over the whole scalars of a program."""

    nodes: int
    randomised_lower: float | None
    randomised_upper: float | None
    gain: float | None


class Result(Answer):
    """The status, proved bounds and strategies of a solve."""

    @property
    def status(self) -> Literal["optimal", "limit", "infeasible", "unbounded"]:
        return self._fields["status"]  # type: ignore[no-any-return]

    @property
    def value(self) -> float | None:
        """A number between bounds that meet, else None."""
        return self._number("value")

    @property
    def lower(self) -> float | None:
        """A bound on the true value, whatever the status, or None where none is known."""
        return self._number("lower")

    @property
    def upper(self) -> float | None:
        return self._number("upper")

    @property
    def exact(self) -> Fraction | None:
        """The value, where it is proved."""
        return optional_fraction(self._fields["exact"])

    @property
    def exact_lower(self) -> Fraction | None:
        return optional_fraction(self._fields["exact_lower"])

    @property
    def exact_upper(self) -> Fraction | None:
        return optional_fraction(self._fields["exact_upper"])

    @property
    def numerical(self) -> tuple[str, ...]:
        """The claims that rest on floating point. Empty when all are proved."""
        return tuple(self._fields["numerical"])

    @property
    def conflict(self) -> tuple[str, ...]:
        """Of an infeasible model: rows that cannot all hold."""
        return tuple(self._fields.get("conflict", ()))

    @cached_property
    def maximizer(self) -> Strategy | None:
        """The strategy that secures `lower`."""
        return Strategy(self._fields["maximizer"], self._json, True) if "maximizer" in self._fields else None

    @cached_property
    def minimizer(self) -> Strategy | None:
        """The strategy that secures `upper`."""
        return Strategy(self._fields["minimizer"], self._json, False) if "minimizer" in self._fields else None

    @cached_property
    def variables(self) -> dict[str, float | Floats]:
        """Of a conic program, by name. A semidefinite program has the one vector "x"."""
        found = self._fields.get("variables", {"x": self._fields["sdp"]["x"]} if "sdp" in self._fields else {})
        return {name: floats(value) if isinstance(value, list) else float(value) for name, value in found.items()}

    @cached_property
    def decompositions(self) -> dict[str, Atoms]:
        """Of a conic program's matrices, by name."""
        found = self._fields.get("decompositions", {})
        return {name: Atoms(atoms, width=len(self._fields["variables"][name])) for name, atoms in found.items()}

    @cached_property
    def hierarchy(self) -> tuple[Relaxation, ...]:
        return tuple(map(_relaxation, self._fields["hierarchy"]))

    @cached_property
    def history(self) -> Floats:
        """A row of seconds, lower and upper each time a bound moved. A bound that is not yet known is infinite."""
        rows = [
            [moment["seconds"], _or(moment["lower"], -np.inf), _or(moment["upper"], np.inf)]
            for moment in self._fields.get("history", ())
        ]
        return floats(np.reshape(rows, (-1, 3)))

    @property
    def branching(self) -> Branching | None:
        run = self._fields.get("branching")
        return Branching(**{key: run[key] for key in Branching.__annotations__}) if run else None

    __iter__ = None  # or Python would try result[0], result[1], ...

    def __getitem__(self, variables: Expression | str) -> float | Floats:
        """The values of a program's variables. For those of a game or its recourse, their means."""
        if isinstance(variables, str) and variables in self.variables:
            return self.variables[variables]
        names = variable_names(variables)
        values = floats([self._value_of(name) for name in names.flat]).reshape(names.shape)
        return values if values.ndim else float(values)

    @cached_property
    def _mean_responses(self) -> dict[str, float]:
        for side in (self.maximizer, self.minimizer):
            if side and (responses := side.responses):
                return dict(zip(responses.variables, (responses.weights @ responses.points).tolist(), strict=True))
        return {}

    def _value_of(self, name: str) -> float:
        for side in (self.maximizer, self.minimizer):
            if side and name in side.marginals:
                return side.marginals[name].mean
        if name in self._mean_responses:
            return self._mean_responses[name]
        matrix, _, index = name.partition("[")
        if matrix not in self.variables or bool(index) != isinstance(self.variables[matrix], np.ndarray):
            hint = "; a max-min has result.maximizer.matrix and result.minimizer.matrix" if index else ""
            raise KeyError(f"the result holds no value of {name}{hint}")
        return float(np.asarray(self.variables[matrix])[tuple(int(i) - 1 for i in index[:-1].split(",") if i)])

    def to_html(self, title: str = "") -> str:
        """The page of `--report`."""
        return _core.result_page(self._json, title)

    def report(self, path: FilePath, title: str = "") -> None:
        """Saves that page."""
        _core.save(os.fsencode(path), self.to_html(title))

    def plot(self) -> "Figure":
        """The strategies, the bounds and the spectra as a matplotlib figure. It needs the extra `plot`."""
        try:
            from .plotting import plot_result
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError("result.plot() needs matplotlib, from the extra motzkin[plot]") from error
        return plot_result(self)

    def _repr_html_(self) -> str:
        return _core.result_element(self._json)

    def __repr__(self) -> str:
        if self.value is None:
            return f"<Result {self.status}, lower={self.lower}, upper={self.upper}>"
        return f"<Result {self.status}, value={self.value}>"


def _or(number: float | None, absent: float) -> float:
    return absent if number is None else number


def _relaxation(level: dict[str, Any]) -> Relaxation:
    spectra = [[floats(spectrum) for spectrum in level.get("spectra", {}).get(role, ())] for role in Sides._fields]
    ranks, flat = Sides(**level["ranks"]), Sides(**level["flat"])
    return Relaxation(
        Sides(*level["order"]), level["value"], level["accuracy"], level["seconds"], ranks, flat, Sides(*spectra)
    )
