"""Blotto at real sizes, against HiGHS on the flow LP."""

from finite_games import Blotto
from oracle_peers import is_installed, ratio_cell, time_game
from report import Report
from solvers import Solvers
from timing import time_motzkin

CAP = 10  # seconds for one run

CASTLES = tuple(range(1, 11))
# The electoral votes of the 50 states and the District of Columbia, by the census of 2020.
STATES: tuple[int, ...] = (9, 3, 11, 6, 54, 10, 7, 3, 3, 30, 16, 4, 4, 19, 11, 6, 6, 8, 8, 4, 10, 11, 15, 10, 6, 10)
STATES += (4, 5, 6, 4, 14, 5, 28, 16, 3, 17, 7, 8, 19, 4, 9, 3, 11, 40, 6, 3, 13, 12, 4, 10, 3)
GAMES = (
    Blotto("classic", 5, 20, 18, CASTLES[:5]),
    Blotto("classic", 12, 40, 32, STATES[:12]),
    Blotto("classic", 10, 60, 50, CASTLES),
    Blotto("classic", 10, 100, 90, CASTLES),
    Blotto("classic", 10, 100, 100, CASTLES),
    Blotto("classic", 51, 100, 90, STATES),
    Blotto("classic", 51, 100, 100, STATES),
)


def real_sizes(solvers: Solvers, report: Report) -> None:
    """The faster of its two methods counts for HiGHS, and a capped run counts as the cap."""
    report.heading("Blotto at real sizes")
    if not is_installed("highspy", report):
        return
    report.columns(["Game", "Motzkin", "HiGHS interior point", "HiGHS simplex", "Times as fast"])
    missed = []
    for game in GAMES:
        ours = time_motzkin(solvers, game.arguments(solvers.runner.directory), CAP)
        interior = time_game(solvers, "flow-ipm", game, CAP)
        # A run that is slower than both of these changes no verdict.
        simplex = time_game(solvers, "flow-simplex", game, min(interior.seconds, 2 * ours.seconds))
        for theirs in (interior, simplex):
            if theirs.value is not None:
                report.agree(f"{game}, HiGHS", ours.value, theirs.value)
        best = interior if simplex.value is None else simplex
        if ours.result["exact"] is None or ours.seconds > 5 * best.seconds + 0.1:
            missed.append(str(game))
        report.row([game, ours, interior, simplex, ratio_cell(ours, best)])
    measured = f"{len(GAMES) - len(missed)} of {len(GAMES)}" + (f"; missed on {'; '.join(missed)}" if missed else "")
    report.target("each fraction within 5 times HiGHS on the flow LP, plus 0.1 s", measured, not missed)
