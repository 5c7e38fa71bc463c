"""Checking a result in exact arithmetic."""

import json
from dataclasses import dataclass, field
from functools import partial

from . import _core
from ._numbers import matrix_numerals
from ._running import abandonable
from .cones import CopositiveResult, FactorResult
from .errors import InputError
from .expression import Constant
from .model import Problem
from .result import Result


@dataclass(frozen=True)
class Verdict:
    """It is true when the result holds."""

    holds: bool
    failure: str  # the first claim that fails, and why
    proved: tuple[str, ...]
    numerical: tuple[str, ...]  # the claims that hold only within a tolerance
    _text: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return self._text


def verify(problem: Problem | Constant, result: Result | CopositiveResult | FactorResult) -> Verdict:
    """Checks every claim of a result against its model, or against its matrix, with no floating-point solver."""
    if isinstance(problem, Problem) and isinstance(result, Result):
        if problem.semidefinite:
            raise InputError("", "a semidefinite program is solved in floating point, and has no certificate to verify")
        check = partial(_core.verify_model, problem._held or problem._text(), result.to_json())
    elif not isinstance(problem, Problem) and isinstance(result, (CopositiveResult, FactorResult)):
        checker = _core.verify_factor if isinstance(result, FactorResult) else _core.verify_copositive
        check = partial(checker, matrix_numerals(problem), result.to_json())
    else:
        raise TypeError(
            "expected a model with its Result, or a matrix with what copositive or factor returned, "
            f"but found {type(problem).__name__} and {type(result).__name__}"
        )
    document, text = abandonable(check)
    fields = json.loads(document)
    claims = tuple(fields["proved"]), tuple(fields["numerical"])
    return Verdict(fields["holds"], fields["failure"] or "", *claims, text.rstrip("\n"))
