"""Seeded convex quadratic programs, as arrays and as model files."""

import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass(frozen=True)
class QuadraticProgram:
    """The least x'Qx + c'x with A x <= b, over x in [0, 1] or over all x."""

    quadratic: Array
    linear: Array
    rows: Array
    bounds: Array
    boxed: bool

    def write(self, path: Path) -> Path:
        def spelt(coefficients: Array, first: int = 0) -> str:
            terms = (f"{value:.12g}*x{first + j}" for j, value in enumerate(coefficients) if value)
            return " + ".join(terms).replace("+ -", "- ") or "0"

        upper = 2 * np.triu(self.quadratic, 1) + np.diag(self.quadratic.diagonal())
        payoff = [spelt(self.linear), *(f"x{i}*({spelt(row[i:], i)})" for i, row in enumerate(upper))]
        group = {"names": [f"x{i}" for i in range(len(upper))], "type": "real"}
        variables = [group | ({"upper": 1} if self.boxed else {"lower": "-inf"})]
        constraints = [f"{spelt(row)} <= {bound:.12g}" for row, bound in zip(self.rows, self.bounds, strict=True)]
        player = {"variables": variables, "constraints": constraints}
        path.write_text(json.dumps({"version": 1, "kind": "game", "minimizer": player, "payoff": payoff}))
        return path


def quadratic_program(family: str, size: int, seed: int) -> QuadraticProgram:
    """The families are "dense, boxed", "dense, free", "low rank, boxed" and "banded, boxed"."""
    dice = np.random.default_rng(seed)
    factor = dice.integers(-9, 10, (size // 10 if family.startswith("low rank") else size + 10, size)) / 10
    rows = dice.integers(0, 10, (size // 10, size)) / 10
    if family.startswith("banded"):
        factor = np.triu(np.tril(factor, 5))
        rows *= dice.random(rows.shape) < 20 / size
    linear = dice.integers(-10 * size, 1, size) / 10
    bounds = np.round(rows.sum(axis=1) / 4, 2)
    return QuadraticProgram(np.round(factor.T @ factor, 2), linear, rows, bounds, family.endswith("boxed"))
