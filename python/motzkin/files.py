"""Reading the files that the program reads."""

import json
import os

from . import _core
from ._numbers import Cells, fractions
from ._running import abandonable
from .answer import FilePath
from .cones import CopositiveResult, FactorResult
from .conic import CopCp, CpMaxMin
from .game import Game
from .model import Problem, SemidefiniteProgram
from .notes import Notes, table_options, warn_caller
from .result import Result

_KINDS = {kind.kind: kind for kind in (Game, CpMaxMin, CopCp)}


def load(
    path: FilePath, *, header: bool | None = None, labels: int | None = None, header_rows: int | None = None
) -> Problem:
    """A Game, CpMaxMin, CopCp or SemidefiniteProgram, from any file that `motzkin solve` takes.

    For a table, `header` says whether its first row is one, and `labels` how many columns are labels. `header_rows`
    counts the rows of a header that has several. What may have been misread is told by a MotzkinWarning.
    """
    options = table_options(header, labels, header_rows)
    semidefinite, text, (table, warnings) = abandonable(lambda: _core.read_problem(os.fsencode(path), options))
    problem: Problem
    if isinstance(text, _core.HeldGame):
        problem = Game._hold(text)
    else:
        problem = SemidefiniteProgram(text) if semidefinite else _KINDS[json.loads(text)["kind"]]._adopt(text)
    problem._notes = Notes(table, tuple(warnings))
    warn_caller(warnings)
    return problem


def load_matrix(
    path: FilePath, *, header: bool | None = None, labels: int | None = None, header_rows: int | None = None
) -> Cells:
    """An array of Fractions, from any file that `motzkin copositive` takes. The keywords are those of `load`."""
    options = table_options(header, labels, header_rows)
    entries, warnings = abandonable(lambda: _core.read_matrix(os.fsencode(path), options))
    warn_caller(warnings)
    return fractions(entries)


def load_result(path: FilePath) -> Result | CopositiveResult | FactorResult:
    """Reads a result, and does not verify it."""
    text = _core.read_result(os.fsencode(path))
    question = json.loads(text).get("question")
    return Result(text) if question is None else FactorResult(text) if question == "factor" else CopositiveResult(text)
