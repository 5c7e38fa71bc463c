"""Solves one application in CVXPY, by its known exact reformulation, or in RSOME. Prints the value and the time as JSON.

Building the model is timed, and importing the package is not.

Usage: application_peer.py CVXPY|RSOME FAMILY SIZE SEED CAP
"""

import json
import signal
import sys
import time
from importlib import import_module
from typing import Any

import numpy as np

import application_models as models
from application_models import Data


def least(cp: Any, cost: Any, constraints: list[Any]) -> float:
    problem = cp.Problem(cp.Minimize(cost), constraints)
    return float(problem.solve(solver=cp.CLARABEL))


def wasserstein_portfolio(cp: Any, data: Data) -> float:
    """On the whole space, the ball adds the radius times the loss's Lipschitz constant."""
    share, level = cp.Variable(models.ASSETS, nonneg=True), cp.Variable()
    losses = -data["samples"] @ share
    mean = cp.mean(losses + level + 5 * cp.pos(losses - level))
    return least(cp, mean + data["radius"] * 6 * cp.max(share), [cp.sum(share) == 1])


def wasserstein_newsvendor(cp: Any, data: Data) -> float:
    """At a given price of moving, each demand stays or goes to an end of its range."""
    samples = data["samples"]
    order, price, worst = cp.Variable(models.ITEMS, nonneg=True), cp.Variable(nonneg=True), cp.Variable(samples.shape)
    constraints = [cp.sum(order) <= data["budget"]]
    for i, demand in enumerate(samples.T):
        holding, shortage = data["holding"][i], data["shortage"][i]
        constraints += [
            worst[:, i] >= holding * (order[i] - demand),
            worst[:, i] >= shortage * (demand - order[i]),
            worst[:, i] >= holding * order[i] - price * demand,
            worst[:, i] >= shortage * (models.MOST_DEMAND - order[i]) - price * (models.MOST_DEMAND - demand),
        ]
    return least(cp, data["radius"] * price + cp.sum(worst) / len(samples), constraints)


def worst_cvar(cp: Any, data: Data) -> float:
    """Cantelli's inequality is tight, so the worst 5% lie sqrt(19) deviations out."""
    share = cp.Variable(len(data["mean"]), nonneg=True)
    deviation = cp.norm(np.linalg.cholesky(data["covariance"]).T @ share)
    return least(cp, -data["mean"] @ share + np.sqrt(19) * deviation, [cp.sum(share) == 1])


def worst_utility(cp: Any, data: Data) -> float:
    """Delage and Ye's program: a quadratic in the centred returns lies above each piece of the loss."""
    size = len(data["mean"])
    share, slope, constant = cp.Variable(size, nonneg=True), cp.Variable(size), cp.Variable()
    curvature = cp.Variable((size, size), symmetric=True)
    constraints = [cp.sum(share) == 1]
    for steepness, intercept in models.UTILITY:
        border = cp.reshape((slope + steepness * share) / 2, (size, 1), order="C")
        corner = cp.reshape(constant + steepness * (data["mean"] @ share) + intercept, (1, 1), order="C")
        constraints.append(cp.bmat([[curvature, border], [border.T, corner]]) >> 0)
    shift = np.sqrt(data["mean_within"]) * cp.norm(np.linalg.cholesky(data["covariance"]).T @ slope)
    return -least(cp, constant + cp.sum(cp.multiply(data["covariance"], curvature)) + shift, constraints)


def appointments(cp: Any, data: Data) -> float:
    """Mak, Rong and Zhang's cone program. The pair (i, j) says that patient i's delay is felt until patient j."""
    size = len(data["mean"])
    pairs = [(i, j) for i in range(size) for j in range(i, size + 1)]
    patient, end = np.array(pairs).T
    felt = np.array([data["costs"][i:j].sum() for i, j in pairs])
    slot, curvature = cp.Variable(size, nonneg=True), cp.Variable(size)
    level, slope, peak, excess = cp.Variable(size), cp.Variable(size), cp.Variable(len(pairs)), cp.Variable(len(pairs))
    runs = np.array([(end == j) & (patient >= first) for first, j in pairs], float)
    constraints = [
        cp.sum(slot) <= data["session"],
        excess >= felt - slope[patient],
        cp.SOC(curvature[patient] + peak, cp.vstack([excess, curvature[patient] - peak])),
        runs @ (peak - cp.multiply(felt, slot[patient]) - level[patient]) <= 0,
    ]
    second_moments = data["mean"] ** 2 + data["variance"]
    return least(cp, cp.sum(level) + data["mean"] @ slope + second_moments @ curvature, constraints)


def knapsack(ro: Any, data: Data) -> float:
    model = ro.Model()
    take, heavy = model.dvar(len(data["values"]), "B"), model.rvar(len(data["values"]))
    model.max(data["values"] @ take)
    load = (data["weights"] + data["excess"] * heavy) @ take
    model.st((load <= data["capacity"]).forall(heavy >= 0, heavy <= 1, heavy.sum() <= data["budget"]))
    model.solve(display=False)
    return float(model.get())


def production(ro: Any, data: Data) -> float:
    periods = len(data["demand"])
    model = ro.Model()
    swing, output = model.rvar(periods), model.ldr(data["costs"].shape)
    for t in range(1, periods):
        output[t].adapt(swing[:t])
    model.minmax((data["costs"] * output).sum(), swing >= -1, swing <= 1)
    change = output.sum(axis=1) - data["demand"] - data["swing"] * swing
    stock = models.FIRST_STOCK + np.tri(periods) @ change
    model.st(output >= 0, output <= models.CAPACITY, stock >= models.LEAST_STOCK, stock <= models.MOST_STOCK)
    model.solve(display=False)
    return float(model.get())


ROUTES = {
    "Wasserstein portfolio": wasserstein_portfolio,
    "Wasserstein newsvendor": wasserstein_newsvendor,
    "worst-case CVaR": worst_cvar,
    "worst-case utility": worst_utility,
    "appointments": appointments,
    "robust knapsack": knapsack,
    "production": production,
}


def main() -> None:
    peer, family, size, seed, cap = sys.argv[1:]
    package = import_module("cvxpy" if peer == "CVXPY" else "rsome.ro")
    data = models.instance(family, int(size), int(seed))
    signal.setitimer(signal.ITIMER_REAL, float(cap))
    start = time.perf_counter()
    value = ROUTES[family](package, data)
    print(json.dumps({"value": value, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main()
