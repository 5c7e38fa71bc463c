"""Solves one finite game with HiGHS or Gambit, and prints the value and the time as JSON.

Usage: game_peer.py matrix-simplex|matrix-ipm|flow-simplex|flow-ipm|gambit GAME CAP
GAME is the JSON list of a class of finite_games.py and its fields. At the cap the process ends with no answer.
"""

import json
import signal
import sys
import time
from collections import defaultdict
from collections.abc import Hashable
from typing import Any

import highspy
import numpy as np
from scipy import sparse

from finite_games import Blotto, Dense, FiniteGame
from payoff_matrix import payoff_matrix


def maximise_last(matrix: Any, lower: Any, upper: Any, least: Any, method: str) -> float | None:
    """The greatest last entry of an x >= least with lower <= matrix x <= upper."""
    rows, columns = matrix.shape
    solver: Any = highspy.Highs()
    for option, value in {"output_flag": False, "threads": 1, "solver": method, "run_crossover": "off"}.items():
        solver.setOptionValue(option, value)
    kind = highspy.MatrixFormat.kColwise
    solver.passModel(
        *(columns, rows, matrix.nnz, kind, highspy.ObjSense.kMaximize, 0.0),
        *(np.append(np.zeros(columns - 1), 1), least, np.full(columns, np.inf), lower, upper),
        *(matrix.indptr, matrix.indices, matrix.data, np.zeros(columns, dtype=np.int32)),
    )
    solver.run()
    return float(solver.getObjectiveValue()) if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal else None


def by_matrix(game: FiniteGame, method: str) -> float | None:
    """The greatest v for which a mixture of the rows earns v against every column."""
    payoffs = payoff_matrix(game)
    rows, columns = payoffs.shape
    matrix = sparse.csc_matrix(np.block([[payoffs.T, -np.ones((columns, 1))], [np.ones(rows), 0]]))
    lower, upper = np.append(np.zeros(columns), 1), np.append(np.full(columns, np.inf), 1)
    return maximise_last(matrix, lower, upper, np.append(np.zeros(rows), -np.inf), method)


def by_flow(game: Blotto, method: str) -> float | None:
    """Classic Blotto as one LP of polynomial size.

    The defender sends a unit flow through the states (location, units spent). The attacker's best reply is a shortest
    path through its own states, whose potentials are variables. Both spend all, since a further unit never hurts.
    """
    equations: defaultdict[Hashable, dict[Hashable, float]] = defaultdict(dict)
    inequalities: list[dict[Hashable, float]] = []
    flows: list[Hashable] = []
    for i, weight in enumerate(game.weights or [1] * game.locations):
        for spent, units in arcs(i, game.locations, game.defender):
            flows.append(flow := ("flow", i, spent, units))
            equations["state", i, spent][flow] = 1
            if i + 1 < game.locations:
                equations["state", i + 1, spent + units][flow] = -1
            equations["chance", i, units] |= {flow: 1, ("chance", i, units): -1}
        for against in range(game.attacker + 1):
            gain = equations["gain", i, against]
            gain["gain", i, against] = -1
            gain |= {("chance", i, k): weight * np.sign(k - against) for k in range(game.defender + 1) if k != against}
        for spent, units in arcs(i, game.locations, game.attacker):
            inequalities.append({("gain", i, units): 1, ("potential", i + 1, spent + units): -1})
            if i > 0:
                inequalities[-1]["potential", i, spent] = 1

    rows = [*equations.values(), *inequalities]
    last = ("potential", game.locations, game.attacker)
    names = dict.fromkeys([*flows, *(name for row in rows for name in row if name != last), last])
    column = {name: j for j, name in enumerate(names)}
    entries = np.array([(value, i, column[name]) for i, row in enumerate(rows) for name, value in row.items()])
    matrix = sparse.csc_matrix((entries[:, 0], entries[:, 1:].T.astype(int)), dtype=float)
    supply = [float(key == ("state", 0, 0)) for key in equations]
    lower, upper = (np.append(supply, np.full(len(inequalities), end)) for end in (0, np.inf))
    least = np.append(np.zeros(len(flows)), np.full(len(column) - len(flows), -np.inf))
    return maximise_last(matrix, lower, upper, least, method)


def arcs(location: int, locations: int, budget: int) -> list[tuple[int, int]]:
    """The units spent before a location, and on it."""
    return [
        (spent, units)
        for spent in range(budget + 1 if location > 0 else 1)
        for units in range(budget - spent + 1)
        if location + 1 < locations or spent + units == budget
    ]


def start_clock(cap: float) -> float:
    signal.setitimer(signal.ITIMER_REAL, cap)
    return time.perf_counter()


def with_gambit(game: FiniteGame, cap: float) -> dict[str, object]:
    """The clock starts once Gambit holds the game."""
    import pygambit

    payoffs = payoff_matrix(game).astype(int)
    table = pygambit.StrategicGame.from_arrays(payoffs.tolist(), (-payoffs).tolist())
    start = start_clock(cap)
    equilibrium = pygambit.nash.lp_solve(table, rational=True).equilibrium
    seconds = time.perf_counter() - start
    signal.alarm(0)
    value = equilibrium.payoffs["1"]
    return {"value": float(value), "exact": str(value), "seconds": seconds}


def with_highs(game: Any, route: str, cap: float) -> dict[str, object]:
    """The clock includes building the LP."""
    form, method = route.split("-")
    start = start_clock(cap)
    value = by_flow(game, method) if form == "flow" else by_matrix(game, method)
    signal.alarm(0)
    return {"value": value, "seconds": time.perf_counter() - start}


def main() -> None:
    route, description, cap = sys.argv[1:]
    kind, *fields = json.loads(description)
    game = {"Blotto": Blotto, "Dense": Dense}[kind](*fields)
    print(json.dumps(with_gambit(game, float(cap)) if route == "gambit" else with_highs(game, route, float(cap))))


if __name__ == "__main__":
    main()
