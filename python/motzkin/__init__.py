"""Games, robust problems and programs over the copositive and completely positive cones, solved with proofs."""

from . import _core
from .cones import CopositiveResult, FactorResult, copositive, factor
from .conic import ConePlayer, CopCp, CpMaxMin
from .errors import InputError, Interrupted, MotzkinWarning
from .expression import Comparison, Expression
from .files import load, load_matrix, load_result
from .functions import array, concatenate, dot, indicator, maximum, minimum, norm, sign
from .game import Game, Player, Recourse
from .model import Model, Problem, SemidefiniteProgram
from .notes import TableReading
from .one_call import solve_blotto, solve_matrix_game, solve_max_min
from .options import Options
from .progress import Progress
from .relaxation import Relaxation, Sides
from .result import Branching, Result
from .strategy import Atoms, Marginal, Strategy
from .sweeps import Failure, sweep
from .verdict import Verdict, verify

__version__ = _core.version

__all__ = [
    "Atoms",
    "Branching",
    "Comparison",
    "ConePlayer",
    "CopCp",
    "CopositiveResult",
    "CpMaxMin",
    "Expression",
    "FactorResult",
    "Failure",
    "Game",
    "InputError",
    "Interrupted",
    "Marginal",
    "Model",
    "MotzkinWarning",
    "Options",
    "Player",
    "Problem",
    "Progress",
    "Recourse",
    "Relaxation",
    "Result",
    "SemidefiniteProgram",
    "Sides",
    "Strategy",
    "TableReading",
    "Verdict",
    "array",
    "concatenate",
    "copositive",
    "dot",
    "factor",
    "indicator",
    "load",
    "load_matrix",
    "load_result",
    "maximum",
    "minimum",
    "norm",
    "sign",
    "solve_blotto",
    "solve_matrix_game",
    "solve_max_min",
    "sweep",
    "verify",
]
