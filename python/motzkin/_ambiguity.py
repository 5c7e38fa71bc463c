"""A player's moments and Wasserstein ball, from arrays to their objects in the model file."""

from typing import Any

import numpy as np

from ._numbers import Cells, Number, dense, numerals
from .errors import InputError
from .expression import Constant
from .functions import norm_key
from .options import whole
from .variables import Section

# A product such as D @ R @ D rounds its two triangles apart by a few units in the last place of its terms.
_ROUNDING_UNITS = 1000


def _numerals_at(place: str, value: object) -> Cells:
    try:
        return numerals(value)
    except InputError as error:
        raise InputError(f"{place}: {error.place}" if error.place else place, error.cause) from None


def _number_at(place: str, value: object) -> Any:
    cells = _numerals_at(place, value)
    if cells.ndim:
        raise InputError(place, f"expected a number, but this has the shape {cells.shape}")
    return cells.item()


def _covariance_rows(place: str, given: Constant) -> Any:
    cells = np.atleast_2d(_numerals_at(place, given))
    if cells.ndim != 2 or cells.shape[0] != cells.shape[1]:
        raise InputError(place, f"expected a square matrix, but this has the shape {np.shape(dense(given))}")
    matrix = np.atleast_2d(dense(given))
    if matrix.dtype == object and all(isinstance(entry, float) for entry in matrix.flat):
        matrix = matrix.astype(np.float64)
    if matrix.dtype.kind == "f":
        spreads = np.sqrt(np.abs(matrix.diagonal()))
        allowed = _ROUNDING_UNITS * np.finfo(matrix.dtype).eps * np.outer(spreads, spreads)
        cells = np.where(np.triu(np.abs(matrix - matrix.T) <= allowed), cells.T, cells)
    return cells.tolist()


def moments_section(
    mean: Constant, covariance: Constant | None, at_most: Constant | None, mean_within: Number | None
) -> Section:
    matrices = {"covariance": covariance, "covariance_at_most": at_most}
    section = {key: _covariance_rows(f"moments.{key}", given) for key, given in matrices.items() if given is not None}
    if len(section) != 1:
        raise InputError(
            "moments", "give exactly one of covariance and covariance_at_most; expect() takes a mean alone"
        )
    if mean_within is not None:
        section["mean_within"] = _number_at("moments.mean_within", mean_within)
    return {"mean": _numerals_at("moments.mean", mean).ravel().tolist(), **section}


def ball_section(samples: Constant, radius: Number, norm: float | str, order: int) -> Section:
    cells = _numerals_at("wasserstein.samples", samples)
    if cells.ndim == 0:
        raise InputError("wasserstein.samples", "expected an array with one sample a row, but this is a number")
    return {
        "samples": [np.ravel(row).tolist() for row in cells],
        "radius": _number_at("wasserstein.radius", radius),
        "norm": norm_key(norm, "wasserstein.norm"),
        "order": whole("wasserstein.order", order),
    }
