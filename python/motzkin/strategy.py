"""Mixed strategies and decompositions."""

import re
import secrets
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._numbers import Cells, Floats, floats, fraction
from .expression import Expression
from .options import whole


class Atoms:
    """Weighted points. For a matrix, they are the terms of the sum of weight * u u'."""

    def __init__(self, atoms: list[dict[str, Any]], variables: tuple[str, ...] = (), width: int = 0) -> None:
        rows = [[atom["point"][name] for name in variables] if variables else atom["point"] or [] for atom in atoms]
        self.variables = variables
        self.points: Floats = floats(rows) if rows else floats(np.empty((0, len(variables) or width)))
        self.weights: Floats = floats([atom["weight"] for atom in atoms])
        self._exact = [atom["exact_weight"] for atom in atoms]

    @cached_property
    def exact_weights(self) -> tuple[Fraction, ...] | None:
        return None if None in self._exact else tuple(map(fraction, self._exact))

    def __getitem__(self, variables: Expression | str) -> Floats:
        """The values of some variables: the first axis runs over the points, and the others are the variables'."""
        names = variable_names(variables)
        columns = self._columns()
        return np.array([columns[name] for name in names.flat]).T.reshape(len(self.weights), *names.shape)

    def _columns(self) -> dict[str, Floats]:
        return dict(zip(self.variables, self.points.T, strict=False))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self.weights)} points>"


@dataclass(frozen=True)
class Marginal:
    """The distribution of one variable."""

    values: Floats
    probabilities: Floats
    mean: float


class Strategy(Atoms):
    """One side's mixed strategy, or in a max-min its `matrix` with a decomposition."""

    def __init__(self, section: dict[str, Any], result_text: str, maximizer: bool) -> None:
        variables = tuple(section.get("variables", ()))
        super().__init__(section["atoms"], variables, len(section.get("matrix", ())))
        self._source = result_text, maximizer
        self.name: str = section.get("name", "")
        self.matrix: Floats | None = floats(section["matrix"]) if "matrix" in section else None
        #: When there are any, each weight is spread evenly over its point's orbit under these renamings.
        self.symmetries: tuple[dict[str, str], ...] = tuple(section.get("symmetries", ()))
        #: Mass at infinity: the limit, as t grows, of the probability weight / t^direction_degree at the point
        #: whose entries are multiplied by t^direction_powers.
        self.directions = Atoms(section.get("directions", []), variables)
        self.direction_degree: int = section.get("direction_degree", 0)
        self.direction_powers: tuple[int, ...] = tuple(section.get("direction_powers", ()))
        #: Each row as the model writes it, and how fast the value rises with its right side.
        self.prices: tuple[tuple[str, float], ...] = tuple(
            (p["row"], float(p["price"])) for p in section.get("prices", ())
        )
        atoms, names = section["atoms"], tuple(section.get("response_variables", ()))
        #: In a Wasserstein ball: for each point, the row of the samples that was moved there.
        self.samples: NDArray[np.int64] | None = None
        if atoms and all("sample" in atom for atom in atoms):
            self.samples = np.array([atom["sample"] for atom in atoms], dtype=np.int64)
            self.samples.flags.writeable = False
        #: With a recourse: its optimal solution at each point, with that point's weight.
        self.responses: Atoms | None = None
        if names and all("response" in atom for atom in atoms):
            self.responses = Atoms([atom | {"point": atom["response"]} for atom in atoms], names)

    def _columns(self) -> dict[str, Floats]:
        return super()._columns() | (self.responses._columns() if self.responses else {})

    @cached_property
    def marginals(self) -> dict[str, Marginal]:
        """By variable. They take the symmetries into account, and leave out mass at infinity."""
        found = [Marginal(floats(values), floats(odds), mean) for values, odds, mean in _core.marginals(*self._source)]
        return dict(zip(self.variables, found, strict=True))

    @property
    def mean(self) -> Floats:
        """Of each variable. In a matrix game, these are the probabilities of the rows or of the columns."""
        return floats([marginal.mean for marginal in self.marginals.values()])

    def sample(self, count: int = 1, seed: int | None = None) -> Floats:
        """Independent draws, one a row: those of `motzkin sample` with the same seed."""
        seed = secrets.randbits(64) if seed is None else whole("seed", seed, most=2**64 - 1)
        return np.array(_core.sample(*self._source, whole("count", count, least=1), seed), dtype=np.float64)


def variable_names(variables: Expression | str) -> Cells:
    if isinstance(variables, str):
        return np.array(variables, dtype=object)
    return np.array([_label(str(entry)) for entry in variables.reshape(-1)], dtype=object).reshape(variables.shape)


def _label(name: str) -> str:
    """Results show a name in backticks without them."""
    quoted = re.fullmatch(r"\w*`((?:[^`]|``)+)`", name)
    return quoted[1].replace("``", "`") if quoted else name
