"""Linear games, linear robust problems and convex programs, each against the tool that people use for it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from convex_models import quadratic_program
from linear_models import bilinear_game
from oracle_peers import is_installed
from report import Report, figure
from solvers import Solvers
from timing import time_motzkin, time_peer

CAP = 60


@dataclass(frozen=True)
class Comparison:
    """Our time is to be within `factor` times the peer's, plus `allowance` seconds."""

    title: str
    peer: str
    package: str
    factor: int
    allowance: float
    sizes: dict[str, Sequence[int]]
    tolerance: float = 1e-6


GAME_SIZES: dict[str, Sequence[int]] = {
    "security": (200, 1000),
    "interdiction": (14, 30),
    "matching": (20, 50),
    "patrol": (5, 8),
    "ranking": (10, 20),
    "poker": (50, 200),
}
ROBUST_SIZES: dict[str, Sequence[int]] = {
    "robust portfolio": (150, 1000),
    "robust selection": (50, 100, 200),
    "robust route": (8, 14),
    "robust assignment": (12, 24),
}
PROGRAM_SIZES: dict[str, Sequence[int]] = dict.fromkeys(
    ("dense, boxed", "dense, free", "low rank, boxed", "banded, boxed"), (100, 300, 1000)
)
GAMES = Comparison("Games with a compact LP", "HiGHS", "highspy", 5, 0.1, GAME_SIZES)
# The mixed-integer solver under RSOME stops at a relative gap of 1e-4.
ROBUST = Comparison("Linear robust problems", "RSOME", "rsome", 3, 0.1, ROBUST_SIZES, 2e-4)
PROGRAMS = Comparison("Convex quadratic programs", "Clarabel", "clarabel", 5, 0, PROGRAM_SIZES)


def compare(solvers: Solvers, report: Report, seed: int, comparison: Comparison) -> None:
    report.heading(comparison.title)
    if not is_installed(comparison.package, report):
        return
    report.columns(["Problem", "Motzkin", comparison.peer, "Ratio", "Allowed"])
    missed, problems = [], 0
    for family, sizes in comparison.sizes.items():
        for size in sizes:
            name, problems = f"{family} {size}", problems + 1
            write: Callable[[Path], Path] = (quadratic_program if comparison is PROGRAMS else bilinear_game)(
                family, size, seed
            ).write
            ours = time_motzkin(solvers, ["solve", str(write(solvers.runner.directory / "convex.json"))], CAP)
            theirs = time_peer(solvers, "convex_peer.py", [comparison.peer.lower(), family, str(size), str(seed)], CAP)
            if None not in (ours.value, theirs.value):
                report.agree(name, ours.value, theirs.value, comparison.tolerance)
            allowed = comparison.factor * theirs.seconds + comparison.allowance
            if ours.value is None or ours.seconds > allowed or (comparison is GAMES and not ours.result["exact"]):
                missed.append(name)
            report.row([name, ours, theirs, figure(ours.seconds / theirs.seconds), figure(allowed)])
    claim = f"within {comparison.factor} times {comparison.peer}" + (
        f" plus {comparison.allowance} s" if comparison.allowance else ""
    )
    measured = f"{problems - len(missed)} of {problems}" + (f", but not {'; '.join(missed)}" if missed else "")
    report.target(claim, measured, not missed)
