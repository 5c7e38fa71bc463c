"""Solves a two-stage problem with affine decision rules in RSOME. Prints the value and the time as JSON.

Building the model is timed, and importing the package is not.

Usage: two_stage_peer.py CASE SEED CAP
"""

import json
import signal
import sys
import time
from importlib import import_module
from typing import Any

import numpy as np

from two_stage_models import CASES, Linear, TwoStage


def matrix(rows: list[Linear], names: list[str]) -> Any:
    return np.array([[row.get(name, 0) for name in names] for row in rows], dtype=float)


def affine_rules(ro: Any, problem: TwoStage) -> float:
    model = ro.Model()
    nature = model.rvar(len(problem.uncertain))
    response = model.ldr(len(problem.second_cost))
    response.adapt(nature)
    reals = model.dvar(len(problem.uppers))
    decisions = [(list(problem.uppers), reals)]
    if problem.binaries:
        decisions.append((problem.binaries, model.dvar(len(problem.binaries), vtype="B")))

    def sums(rows: list[Linear], blocks: list[tuple[list[str], Any]]) -> Any:
        return sum((matrix(rows, names) @ variables for names, variables in blocks), matrix(rows, [""])[:, 0])

    everything = [*decisions, (list(problem.second_cost), response), (problem.uncertain, nature)]
    cost = sums([problem.first_cost | problem.second_cost], everything).sum()
    model.minmax(cost, nature >= 0, nature <= 1, nature.sum() <= problem.budget)
    model.st(reals >= 0, reals <= np.array(list(problem.uppers.values())), response >= 0)
    model.st(sums(problem.second_rows, everything) >= 0)
    if problem.first_rows:
        model.st(sums(problem.first_rows, decisions) >= 0)
    model.solve(display=False)
    return float(model.get())


def main() -> None:
    ro = import_module("rsome.ro")
    problem = CASES[int(sys.argv[1])](int(sys.argv[2]))
    signal.alarm(round(float(sys.argv[3])))
    start = time.perf_counter()
    value = affine_rules(ro, problem)
    print(json.dumps({"value": value, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
