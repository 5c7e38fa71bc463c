"""Solves one generated problem with HiGHS, RSOME or Clarabel, and prints the value and the time as JSON.

Usage: convex_peer.py highs|rsome|clarabel FAMILY SIZE SEED CAP
"""

import json
import signal
import sys
import time
from typing import Any

import numpy as np
from scipy import sparse

from convex_models import quadratic_program
from linear_models import BilinearGame, Side, bilinear_game


def matrix_of(entries: dict[tuple[int, int], float], shape: tuple[int, int]) -> Any:
    places = np.array(list(entries), dtype=int).reshape(-1, 2).T
    return sparse.csr_matrix((list(entries.values()), places), shape=shape, dtype=float)


def arrays_of(side: Side) -> tuple[Any, Any, Any, Any]:
    """The rows, their bounds, which of them are equalities, and the side's own payoff."""
    entries = {(r, i): value for r, (terms, _, _) in enumerate(side.rows) for i, value in terms.items()}
    bounds, equal = np.array([row[2] for row in side.rows], float), np.array([row[1] == "==" for row in side.rows])
    payoff = np.array([side.payoff.get(i, 0) for i in range(side.size)], float)
    return matrix_of(entries, (len(side.rows), side.size)), bounds, equal, payoff


def with_highs(game: BilinearGame) -> tuple[float, float]:
    """The compact LP: the maximizer's mean, and the dual of the minimizer's reply. Only the solve is timed."""
    import highspy

    own, bounds, equal, gains = arrays_of(game.maximizer)
    other, other_bounds, other_equal, costs = arrays_of(game.minimizer)
    couplings = matrix_of(game.couplings, (len(gains), len(costs)))
    matrix = sparse.bmat([[own, None, None], [couplings.T, other.T, sparse.identity(len(costs))]], format="csc")
    objective = np.concatenate([gains, -other_bounds, np.full(len(costs), -game.minimizer.upper)])
    least = np.concatenate([np.zeros(len(gains)), np.where(other_equal, -np.inf, 0), np.zeros(len(costs))])
    most = np.append(np.full(len(gains), game.maximizer.upper), np.full(len(least) - len(gains), np.inf))
    lower, upper = np.append(np.where(equal, bounds, -np.inf), -costs), np.append(bounds, np.full(len(costs), np.inf))
    solver: Any = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.passModel(
        *(len(least), len(lower), matrix.nnz, highspy.MatrixFormat.kColwise, highspy.ObjSense.kMaximize, 0.0),
        *(objective, least, most, lower, upper),
        *(matrix.indptr, matrix.indices, matrix.data, np.zeros(len(least), dtype=np.int32)),
    )
    start = time.perf_counter()
    solver.run()
    return solver.getObjectiveValue(), time.perf_counter() - start


def with_rsome(game: BilinearGame) -> tuple[float, float]:
    """The minimizer decides, and the maximizer is the uncertainty. Building the model is timed too."""
    from rsome import ro

    def within(side: Side, variables: Any) -> list[Any]:
        rows, bounds, equal, _ = arrays_of(side)
        constraints = [variables >= 0, variables <= side.upper]
        constraints += [rows[equal].toarray() @ variables == bounds[equal]] if equal.any() else []
        return constraints + ([rows[~equal].toarray() @ variables <= bounds[~equal]] if not equal.all() else [])

    surcharges = np.array([game.couplings[j, j] for j in range(game.minimizer.size)], float)
    costs = arrays_of(game.minimizer)[3]
    start = time.perf_counter()
    model = ro.Model()
    choice = model.dvar(game.minimizer.size, "B" if game.minimizer.kind == "binary" else "C")
    nature = model.rvar(game.maximizer.size)
    model.minmax((costs + surcharges * nature) @ choice, within(game.maximizer, nature))
    model.st(within(game.minimizer, choice))
    model.solve(display=False)
    return model.get(), time.perf_counter() - start


def with_clarabel(family: str, size: int, seed: int) -> tuple[float, float]:
    import clarabel

    program = quadratic_program(family, size, seed)
    rows, bounds = sparse.csc_matrix(program.rows), program.bounds
    if program.boxed:
        rows = sparse.vstack([rows, sparse.identity(size), -sparse.identity(size)], format="csc")
        bounds = np.concatenate([bounds, np.ones(size), np.zeros(size)])
    hessian = sparse.triu(2 * program.quadratic, format="csc")
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    start = time.perf_counter()
    cones = [clarabel.NonnegativeConeT(len(bounds))]
    solution = clarabel.DefaultSolver(hessian, program.linear, rows, bounds, cones, settings).solve()
    return solution.obj_val, time.perf_counter() - start


def main() -> None:
    peer, family, size, seed, cap = sys.argv[1:]
    signal.setitimer(signal.ITIMER_REAL, float(cap))
    if peer == "clarabel":
        value, seconds = with_clarabel(family, int(size), int(seed))
    else:
        value, seconds = (with_highs if peer == "highs" else with_rsome)(bilinear_game(family, int(size), int(seed)))
    print(json.dumps({"value": float(value), "seconds": seconds}))


if __name__ == "__main__":
    main()
