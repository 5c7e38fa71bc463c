"""Seeded families of bilinear games and robust problems, as matrices and as model files."""

import itertools
import json
import random
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from pathlib import Path

Terms = dict[int, float]


@dataclass
class Side:
    """Variables from 0 to `upper`, with rows (terms, "<=" or "==", bound) and terms of the payoff that are its alone."""

    size: int
    kind: str = "binary"
    rows: list[tuple[Terms, str, float]] = field(default_factory=list)
    payoff: Terms = field(default_factory=dict)
    pure: bool = False
    upper: int = 1

    def describe(self, letter: str) -> dict[str, object]:
        group = {"names": [f"{letter}{i}" for i in range(self.size)], "type": self.kind, "upper": self.upper}
        rows = [f"{spelt(terms, letter)} {sense} {bound}" for terms, sense, bound in self.rows]
        return {"variables": [group], "constraints": rows, "play": "pure" if self.pure else "mixed"}


@dataclass
class BilinearGame:
    maximizer: Side
    minimizer: Side
    couplings: dict[tuple[int, int], float]

    def write(self, path: Path) -> Path:
        rows: defaultdict[int, Terms] = defaultdict(dict)
        for (i, j), coefficient in self.couplings.items():
            rows[i][j] = coefficient
        payoff = [f"x{i}*({spelt(terms, 'y')})" for i, terms in rows.items()]
        payoff += [spelt(self.maximizer.payoff, "x"), spelt(self.minimizer.payoff, "y")]
        sides = {"maximizer": self.maximizer.describe("x"), "minimizer": self.minimizer.describe("y")}
        path.write_text(json.dumps({"version": 1, "kind": "game", **sides, "payoff": payoff}))
        return path


def spelt(terms: Terms, letter: str) -> str:
    return " + ".join(f"{coefficient}*{letter}{i}" for i, coefficient in terms.items()).replace("+ -", "- ") or "0"


def choosing(size: int, number: int, sense: str = "==", kind: str = "binary") -> Side:
    return Side(size, kind, [(dict.fromkeys(range(size), 1), sense, number)])


def unit_flow(arcs: list[tuple[Hashable, Hashable]], source: Hashable, sink: Hashable) -> Side:
    nodes: defaultdict[Hashable, Terms] = defaultdict(dict)
    for arc, (tail, head) in enumerate(arcs):
        nodes[tail][arc], nodes[head][arc] = 1, -1
    return Side(len(arcs), rows=[(terms, "==", (node == source) - (node == sink)) for node, terms in nodes.items()])


def permutations(order: int) -> Side:
    lines = [range(i * order, (i + 1) * order) for i in range(order)] + [
        range(j, order**2, order) for j in range(order)
    ]
    return Side(order**2, rows=[(dict.fromkeys(line, 1), "==", 1) for line in lines])


def neighbours(cell: tuple[int, int], width: int) -> Iterable[tuple[int, int]]:
    steps = ((cell[0] + a, cell[1] + b) for a, b in ((0, 1), (1, 0), (0, -1), (-1, 0)))
    return (step for step in steps if min(step) >= 0 and max(step) < width)


def routes(width: int) -> Side:
    """Across a square grid of two-way streets."""
    cells = [(i, j) for i in range(width) for j in range(width)]
    return unit_flow([(cell, step) for cell in cells for step in neighbours(cell, width)], cells[0], cells[-1])


def against_delays(dice: random.Random, chooser: Side, nature: Side) -> BilinearGame:
    """Each chosen item has a cost, and a surcharge where the opponent strikes."""
    chooser.payoff = {j: dice.randint(50, 200) for j in range(chooser.size)}
    return BilinearGame(nature, chooser, {(j, j): dice.randint(20, 200) for j in range(chooser.size)})


def security(dice: random.Random, targets: int) -> BilinearGame:
    attacker = choosing(targets, targets // 20)
    attacker.payoff = {i: dice.randint(50, 100) for i in range(targets)}
    return BilinearGame(
        attacker, choosing(targets, targets // 5), {(i, i): -gain for i, gain in attacker.payoff.items()}
    )


def interdiction(dice: random.Random, width: int) -> BilinearGame:
    paths = routes(width)
    return against_delays(dice, paths, choosing(paths.size, width, "<="))


def matching(dice: random.Random, order: int) -> BilinearGame:
    return against_delays(dice, permutations(order), choosing(order**2, order, "<="))


def patrol(dice: random.Random, width: int) -> BilinearGame:
    """A guard walks a grid for `width` steps, and an intruder picks a place and a time."""
    cells = [(i, j) for i in range(width) for j in range(width)]
    visits = {visit: i for i, visit in enumerate(itertools.product(cells, range(width)))}
    arcs: list[tuple[Hashable, Hashable]] = [("start", (cell, 0)) for cell in cells]
    arcs += [((cell, width - 1), "end") for cell in cells]
    arcs += [((c, t), (step, t + 1)) for c, t in visits if t + 1 < width for step in (c, *neighbours(c, width))]
    intruder = choosing(len(visits), 1)
    intruder.payoff = {i: dice.randint(1, 100) for i in range(len(visits))}
    heads: dict[Hashable, int] = dict(visits.items())
    catches = {(heads[head], arc): -intruder.payoff[heads[head]] for arc, (_, head) in enumerate(arcs) if head in heads}
    return BilinearGame(intruder, unit_flow(arcs, "start", "end"), catches)


def ranking(dice: random.Random, pages: int) -> BilinearGame:
    """The ranking duel of Immorlica and others: the engine that lists the wanted page higher wins."""
    couplings: dict[tuple[int, int], float] = {}
    for page in range(pages):
        weight = dice.randint(1, 100)
        for own, other in itertools.permutations(range(pages), 2):
            couplings[page * pages + own, page * pages + other] = weight if own < other else -weight
    return BilinearGame(permutations(pages), permutations(pages), couplings)


def poker(_: random.Random, cards: int) -> BilinearGame:
    """Kuhn's poker in sequence form, times the number of deals."""
    first, second = Side(4 * cards), Side(4 * cards)
    couplings: dict[tuple[int, int], float] = {}
    for a in range(0, 4 * cards, 4):  # check, bet, fold, call; and check, bet, fold, call
        first.rows += [({a: 1, a + 1: 1}, "==", 1), ({a + 2: 1, a + 3: 1, a: -1}, "==", 0)]
        second.rows += [({a: 1, a + 1: 1}, "==", 1), ({a + 2: 1, a + 3: 1}, "==", 1)]
        for b in set(range(0, 4 * cards, 4)) - {a}:
            win = 1 if a > b else -1
            couplings |= {(a, b): win, (a + 2, b + 1): -1, (a + 3, b + 1): 2 * win}
            couplings |= {(a + 1, b + 2): 1, (a + 1, b + 3): 2 * win}
    return BilinearGame(first, second, couplings)


def budgeted(dice: random.Random, chooser: Side, budget: int) -> BilinearGame:
    """The uncertainty set of Bertsimas and Sim."""
    chooser.pure = True
    return against_delays(dice, chooser, choosing(chooser.size, budget, "<=", "real"))


Family = Callable[[random.Random, int], BilinearGame]
FAMILIES: dict[str, Family] = {
    family.__name__: family for family in (security, interdiction, matching, patrol, ranking, poker)
}
FAMILIES |= {
    "robust portfolio": lambda dice, assets: budgeted(dice, choosing(assets, 1, kind="real"), 5),
    "robust selection": lambda dice, items: budgeted(dice, choosing(items, items // 2), items // 10),
    "robust route": lambda dice, width: budgeted(dice, routes(width), width // 2),
    "robust assignment": lambda dice, order: budgeted(dice, permutations(order), order // 4),
}


def bilinear_game(family: str, size: int, seed: int) -> BilinearGame:
    return FAMILIES[family](random.Random(seed), size)
