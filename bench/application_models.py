"""Seeded instances of robust and distributionally robust applications: their data, and their model files."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

Data = dict[str, Any]
Tree = dict[str, Any]

ASSETS = 10
ITEMS = 5
MOST_DEMAND = 100
UTILITY = ((2.5, 2.0), (1.0, 0.0), (0.3, 1.4))  # the slope and the intercept of each piece
CAPACITY, FIRST_STOCK, LEAST_STOCK, MOST_STOCK = 600, 900, 400, 2400


@dataclass(frozen=True)
class Family:
    draw: Callable[[np.random.Generator, int], Data]
    describe: Callable[[Data], Tree]


def names(stem: str, size: int) -> list[str]:
    return [f"{stem}{i}" for i in range(size)]


def reals(variables: list[str], **bounds: object) -> Tree:
    return {"names": variables, "type": "real", **bounds}


def inner(left: Iterable[object], right: Iterable[object]) -> str:
    return " + ".join(f"{a}*{b}" for a, b in zip(left, right, strict=True))


def within(variables: list[str], sense: str, total: object, **bounds: object) -> Tree:
    """A player whose variables add up to a total, or at most to it."""
    return {"variables": [reals(variables, **bounds)], "constraints": [f"{' + '.join(variables)} {sense} {total}"]}


def investor(size: int, with_level: bool) -> Tree:
    player: Tree = within(names("x", size), "==", 1) | {"play": "pure"}
    player["variables"] += [reals(["t"], lower=-100, upper=100)] if with_level else []
    return player


def market(size: int, **knowledge: Tree) -> Tree:
    return {"variables": [reals(names("r", size), lower="-inf")], **knowledge}


def gain(size: int) -> str:
    return f"({inner(names('x', size), names('r', size))})"


def draw_returns(random: np.random.Generator, samples: int) -> Data:
    rank = np.arange(1, ASSETS + 1)
    returns = random.normal(0, 2, (samples, 1)) + random.normal(0.5 * rank, rank, (samples, ASSETS))
    return {"samples": returns.round(2), "radius": 0.5}


def wasserstein_portfolio(data: Data) -> Tree:
    ball = {"samples": data["samples"].tolist(), "radius": data["radius"]}
    payoff = f"-{gain(ASSETS)} + t + 5*max(0, -{gain(ASSETS)} - t)"
    return {"minimizer": investor(ASSETS, True), "maximizer": market(ASSETS, wasserstein=ball), "payoff": payoff}


def draw_demands(random: np.random.Generator, samples: int) -> Data:
    means = random.uniform(20, 50, ITEMS)
    demands = np.minimum(means * random.lognormal(0, 0.3, (samples, ITEMS)), MOST_DEMAND).round(1)
    costs = {"holding": random.integers(1, 4, ITEMS), "shortage": random.integers(4, 10, ITEMS)}
    return {"samples": demands, "radius": 3, "budget": round(1.1 * means.sum()), **costs}


def wasserstein_newsvendor(data: Data) -> Tree:
    ball = {"samples": data["samples"].tolist(), "radius": data["radius"]}
    costs = enumerate(zip(data["holding"], data["shortage"], strict=True))
    return {
        "minimizer": within(names("x", ITEMS), "<=", data["budget"]) | {"play": "pure"},
        "maximizer": {"variables": [reals(names("d", ITEMS), upper=MOST_DEMAND)], "wasserstein": ball},
        "payoff": [f"max({holding}*(x{i} - d{i}), {shortage}*(d{i} - x{i}))" for i, (holding, shortage) in costs],
    }


def draw_moments(random: np.random.Generator, assets: int) -> Data:
    loadings = random.normal(0.7, 1, (assets, 3))
    covariance = np.triu(loadings @ loadings.T + np.diag(random.uniform(2, 10, assets))).round(2)
    mean = random.uniform(0.2, 1.5, assets).round(2)
    return {"mean": mean, "covariance": covariance + np.triu(covariance, 1).T, "mean_within": 0.03}


def worst_cvar(data: Data) -> Tree:
    size = len(data["mean"])
    moments = {"mean": data["mean"].tolist(), "covariance": data["covariance"].tolist()}
    payoff = f"t + 20*max(0, -{gain(size)} - t)"
    return {"minimizer": investor(size, True), "maximizer": market(size, moments=moments), "payoff": payoff}


def worst_utility(data: Data) -> Tree:
    size = len(data["mean"])
    moments = {"mean": data["mean"].tolist(), "covariance_at_most": data["covariance"].tolist()}
    moments["mean_within"] = data["mean_within"]
    payoff = f"min({', '.join(f'{slope}*{gain(size)} + {intercept}' for slope, intercept in UTILITY)})"
    return {"maximizer": investor(size, False), "minimizer": market(size, moments=moments), "payoff": payoff}


def draw_visits(random: np.random.Generator, patients: int) -> Data:
    mean, deviation = random.integers(20, 45, patients), random.integers(4, 13, patients)
    costs = np.append(np.ones(patients - 1, int), 2)
    return {"mean": mean, "variance": deviation**2, "costs": costs, "session": int(mean.sum() + deviation.sum())}


def appointments(data: Data) -> Tree:
    size = len(data["mean"])
    rows = [f"u{i} == {mean}" for i, mean in enumerate(data["mean"])]
    rows += [f"(u{i} - {data['mean'][i]})^2 == {variance}" for i, variance in enumerate(data["variance"])]
    delays = [f"w{i} >= {f'w{i - 1} + ' if i else ''}u{i} - s{i}" for i in range(size)]
    waits = names("w", size)
    return {
        "minimizer": within(names("s", size), "<=", data["session"]) | {"play": "pure"},
        "maximizer": {"variables": [reals(names("u", size))], "expectations": rows},
        "recourse": {"variables": [reals(waits)], "constraints": delays, "minimize": inner(data["costs"], waits)},
    }


def draw_items(random: np.random.Generator, items: int) -> Data:
    weights, excess = random.integers(15, 40, items), random.integers(2, 12, items)
    limits = {"capacity": int(weights.sum()) // 2, "budget": max(1, items // 10)}
    return {"values": random.integers(10, 90, items), "weights": weights, "excess": excess, **limits}


def knapsack(data: Data) -> Tree:
    size = len(data["values"])
    weights = [f"({data['weights'][i]} + {data['excess'][i]}*z{i})" for i in range(size)]
    return {
        "maximizer": {"variables": [{"names": names("x", size), "type": "binary"}], "play": "pure"},
        "minimizer": within(names("z", size), "<=", data["budget"], upper=1),
        "robust_constraints": [f"{inner(weights, names('x', size))} <= {data['capacity']}"],
        "payoff": inner(data["values"], names("x", size)),
    }


def draw_seasons(random: np.random.Generator, periods: int) -> Data:
    season = 1 + 0.4 * np.sin(2 * np.pi * np.arange(periods) / periods)
    demand = (1000 * season * random.uniform(0.95, 1.05, periods)).round().astype(int)
    return {"demand": demand, "swing": demand // 6, "costs": np.outer(season, [1, 1.4, 2.1]).round(2)}


def production(data: Data) -> Tree:
    """Each factory's output is affine in the swings of the demand so far."""
    variables, rows, payoff, changes = [], [], [], [str(FIRST_STOCK)]
    for t, costs in enumerate(data["costs"]):
        for factory, cost in enumerate(costs):
            rule = names(f"a{t}_{factory}_", t + 1)
            output = inner(rule, ["1", *names("z", t)])
            variables += rule
            rows += [f"{output} >= 0", f"{output} <= {CAPACITY}"]
            payoff.append(f"{cost}*({output})")
            changes.append(output)
        changes.append(f"-({data['demand'][t]} + {data['swing'][t]}*z{t})")
        rows += [f"{' + '.join(changes)} >= {LEAST_STOCK}", f"{' + '.join(changes)} <= {MOST_STOCK}"]
    return {
        "minimizer": {"variables": [reals(variables, lower="-inf")], "play": "pure"},
        "maximizer": {"variables": [reals(names("z", len(data["demand"])), lower=-1, upper=1)]},
        "robust_constraints": rows,
        "payoff": payoff,
    }


FAMILIES = {
    "Wasserstein portfolio": Family(draw_returns, wasserstein_portfolio),
    "Wasserstein newsvendor": Family(draw_demands, wasserstein_newsvendor),
    "worst-case CVaR": Family(draw_moments, worst_cvar),
    "worst-case utility": Family(draw_moments, worst_utility),
    "appointments": Family(draw_visits, appointments),
    "robust knapsack": Family(draw_items, knapsack),
    "production": Family(draw_seasons, production),
}


def instance(family: str, size: int, seed: int) -> Data:
    return FAMILIES[family].draw(np.random.default_rng([seed, size]), size)


def model_of(family: str, size: int, seed: int) -> Tree:
    return {"version": 1, "kind": "game", **FAMILIES[family].describe(instance(family, size, seed))}
