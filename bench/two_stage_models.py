"""Two-stage robust linear programs with a budget of uncertainty, as arrays and as Motzkin's models.

Each is min c'x + max_u min_y d'y, under A x >= b, 0 <= x <= upper, T x + W y >= h + H u and y >= 0.
Nature's u lies in the unit box, with a sum of at most the budget.
"""

import itertools
import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

Linear = dict[str, float]  # the key "" holds the constant


@dataclass
class TwoStage:
    """Every row is >= 0."""

    name: str
    budget: float
    uncertain: list[str]
    binaries: list[str] = field(default_factory=list)
    uppers: Linear = field(default_factory=dict)  # of the real decisions
    first_cost: Linear = field(default_factory=dict)
    first_rows: list[Linear] = field(default_factory=list)
    second_cost: Linear = field(default_factory=dict)  # names every variable of the recourse
    second_rows: list[Linear] = field(default_factory=list)


def text(linear: Linear) -> str:
    return " + ".join(f"{value}*{name}" if name else str(value) for name, value in linear.items()).replace("+ -", "- ")


def as_model(problem: TwoStage) -> dict[str, Any]:
    decisions: list[dict[str, Any]] = [
        {"names": [name], "type": "real", "upper": upper} for name, upper in problem.uppers.items()
    ]
    if problem.binaries:
        decisions.append({"names": problem.binaries, "type": "binary"})
    return {
        "version": 1,
        "kind": "game",
        "name": problem.name,
        "minimizer": {
            "variables": decisions,
            "constraints": [f"{text(row)} >= 0" for row in problem.first_rows],
            "play": "pure",
        },
        "maximizer": {
            "variables": [{"names": problem.uncertain, "type": "real", "upper": 1}],
            "constraints": [f"{' + '.join(problem.uncertain)} <= {problem.budget}"],
        },
        "recourse": {
            "variables": [{"names": list(problem.second_cost), "type": "real"}],
            "constraints": [f"{text(row)} >= 0" for row in problem.second_rows],
            "minimize": text(problem.second_cost),
        },
        "payoff": text(problem.first_cost),
    }


def location(sites: int, budget: float, seed: int) -> TwoStage:
    """Sites are opened and given capacity, and then ship to as many customers."""
    dice = random.Random(f"location {sites} {seed}")
    places = range(sites)
    problem = TwoStage(f"location-{sites}-{budget}", budget, [f"u{j}" for j in places], [f"open{i}" for i in places])
    demands = [dice.randint(10, 500) for _ in places]
    rises = [round(demand * dice.uniform(0.1, 0.5)) for demand in demands]
    capacities = [dice.randint(200, 700) for _ in places]
    scale = max(1, 1.2 * (sum(demands) + sum(rises)) / sum(capacities))
    for i in places:
        problem.uppers[f"z{i}"] = capacity = math.ceil(scale * capacities[i])
        problem.first_cost |= {f"open{i}": dice.randint(100, 1000), f"z{i}": dice.randint(10, 100)}
        problem.first_rows.append({f"open{i}": capacity, f"z{i}": -1})
        problem.second_cost |= {f"y{i}_{j}": dice.randint(1, 1000) for j in places}
        problem.second_rows.append({f"z{i}": 1} | {f"y{i}_{j}": -1 for j in places})
    for j in places:
        problem.second_rows.append({f"y{i}_{j}": 1 for i in places} | {"": -demands[j], f"u{j}": -rises[j]})
    return problem


def lot_sizing(stores: int, seed: int) -> TwoStage:
    """Stores in a square buy stock, and then pass it to each other."""
    dice = random.Random(f"lot-sizing {stores} {seed}")
    places = range(stores)
    problem = TwoStage(f"lot-sizing-{stores}", round(math.sqrt(stores), 2), [f"u{i}" for i in places])
    sites = [(dice.uniform(0, 10), dice.uniform(0, 10)) for _ in places]
    for i, j in itertools.permutations(places, 2):
        problem.second_cost[f"y{i}_{j}"] = round(math.dist(sites[i], sites[j]), 1)
    for i in places:
        problem.uppers[f"x{i}"] = 20
        problem.first_cost[f"x{i}"] = dice.randint(8, 12)
        others = [j for j in places if j != i]
        moves: Linear = {f"y{j}_{i}": 1 for j in others} | {f"y{i}_{j}": -1 for j in others}
        problem.second_rows.append({f"x{i}": 1, f"u{i}": -20, **moves})
    return problem


def unit_commitment(units: int, periods: int, budget: float, seed: int) -> TwoStage:
    """Generators are switched on, and then dispatched within their ramps. Load that is not served costs dearly."""
    dice = random.Random(f"unit commitment {units} {periods} {seed}")
    problem = TwoStage(f"unit-commitment-{units}-{periods}-{budget}", budget, [f"u{t}" for t in range(periods)])
    capacities = [dice.randint(50, 300) for _ in range(units)]
    for g, capacity in enumerate(capacities):
        idle, start, fuel = dice.randint(200, 900), dice.randint(300, 2000), dice.randint(15, 60)
        for t in range(periods):
            on, started, power, before = f"on{g}_{t}", f"start{g}_{t}", f"p{g}_{t}", f"p{g}_{t - 1}"
            problem.binaries.append(on)
            problem.uppers[started] = 1
            problem.first_cost |= {on: idle, started: start}
            problem.first_rows.append({started: 1, on: -1} | ({f"on{g}_{t - 1}": 1} if t else {}))
            problem.second_cost[power] = fuel
            problem.second_rows += [{on: capacity, power: -1}, {power: 1, on: -(capacity // 5)}]
            if t:
                problem.second_rows += [{"": capacity // 3, power: s, before: -s} for s in (1, -1)]
    for t in range(periods):
        load = round(sum(capacities) * (0.5 - 0.2 * math.cos(2 * math.pi * t / periods)))
        problem.second_cost[f"shed{t}"] = 500
        supply: Linear = {f"p{g}_{t}": 1 for g in range(units)}
        problem.second_rows.append(supply | {f"shed{t}": 1, "": -load, f"u{t}": -(load // 5)})
    return problem


CASES: Sequence[Callable[[int], TwoStage]] = (
    partial(location, 10, 3),
    partial(location, 15, 5),
    partial(lot_sizing, 8),
    partial(lot_sizing, 12),
    partial(lot_sizing, 16),
    partial(unit_commitment, 4, 8, 3),
)
