"""Chains of small blocks, as SDPA files and as models, against Clarabel on the same relaxation."""

import itertools
import random
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from models import Instance, names
from report import Report, figure, is_close, megabytes, time_and_memory
from solvers import Solvers

SIZES = (100, 1000)
GAP = 1e-4
PEER_CAP = 30

Monomial = tuple[int, ...]
Polynomial = dict[Monomial, float]


@dataclass(frozen=True)
class Chain:
    """The least sum of weighted squares over [-1, 1]^size. Each square is in one run of `width` variables."""

    name: str
    size: int
    width: int
    squares: list[tuple[float, Polynomial]]


def times(left: Polynomial, right: Polynomial) -> Polynomial:
    product: Polynomial = defaultdict(float)
    for (first, a), (second, b) in itertools.product(left.items(), right.items()):
        product[tuple(sorted(first + second))] += a * b
    return product


def rosenbrock(size: int, _: random.Random) -> Chain:
    valleys: list[tuple[float, Polynomial]] = [(100, {(i + 1,): 1, (i, i): -1}) for i in range(size - 1)]
    return Chain("Rosenbrock", size, 2, valleys + [(1, {(): 1, (i,): -1}) for i in range(1, size)])


def broyden(size: int, _: random.Random) -> Chain:
    rows: list[Polynomial] = [{(i,): 3, (i, i): -2, (i - 1,): -1, (i + 1,): -2, (): 1} for i in range(size)]
    inside = [{term: value for term, value in row.items() if all(0 <= i < size for i in term)} for row in rows]
    return Chain("Broyden", size, 3, [(1, row) for row in inside])


def wells(size: int, draw: random.Random) -> Chain:
    """Two wells for each variable, and random springs between neighbours."""
    squares: list[tuple[float, Polynomial]] = [(10, {(i, i): 1, (): -0.5}) for i in range(size)]
    squares += [(1, {(i,): 1, (i + 1,): draw.choice((-1, 1)), (): draw.randint(1, 9) / 10}) for i in range(size - 1)]
    return Chain("Wells", size, 2, squares)


FAMILIES: tuple[Callable[[int, random.Random], Chain], ...] = (rosenbrock, broyden, wells)


def write_model(chain: Chain, directory: Path) -> Path:
    variables = names("x", chain.size)

    def spelt(polynomial: Polynomial) -> str:
        return "+".join("*".join([f"({value})", *(variables[i] for i in term)]) for term, value in polynomial.items())

    player = {"variables": [{"names": variables, "type": "real", "lower": -1, "upper": 1}]}
    payoff = [f"{weight}*({spelt(root)})^2" for weight, root in chain.squares]
    return Instance(chain.name, 2, {"kind": "game", "minimizer": player, "payoff": payoff}).write(directory)


def localizers(chain: Chain) -> Iterator[tuple[Polynomial, list[Monomial]]]:
    """The weight and basis of each block at order 2: a moment matrix for each run, and 1 - x^2 for each variable."""
    for first in range(chain.size - chain.width + 1):
        run = range(first, first + chain.width)
        linear: list[Monomial] = [(), *((i,) for i in run)]
        yield {(): 1}, [*linear, *itertools.combinations_with_replacement(run, 2)]
        for i in run if first == 0 else run[-1:]:
            yield {(): 1, (i, i): -1}, linear


def write_relaxation(chain: Chain, directory: Path) -> tuple[Path, float]:
    """The SDPA file, and the constant that its objective lacks."""
    numbers: dict[Monomial, int] = {(): 0}
    sizes, entries = [], []
    for block, (weight, basis) in enumerate(localizers(chain), 1):
        sizes.append(len(basis))
        for (i, left), (j, right) in itertools.combinations_with_replacement(enumerate(basis, 1), 2):
            for term, value in times(weight, {left + right: 1}).items():
                entries.append(f"{numbers.setdefault(term, len(numbers))} {block} {i} {j} {value if term else -value}")
    costs = [0.0] * len(numbers)
    for factor, root in chain.squares:
        for term, value in times(root, root).items():
            costs[numbers[term]] += factor * value
    header = [str(len(costs) - 1), str(len(sizes)), " ".join(map(str, sizes)), " ".join(map(str, costs[1:]))]
    path = directory / f"{chain.name}.dat-s"
    path.write_text("\n".join([*header, *entries, ""]))
    return path, costs[0]


def small_blocks(solvers: Solvers, report: Report, seed: int) -> None:
    report.heading("Chains of small blocks")
    report.columns(["Chain", "Variables", "Model, with proof", "SDPA file", "Clarabel on the file", "Model / Clarabel"])
    patient = replace(solvers, wheel_cap=PEER_CAP)
    ratios, growths = [], []
    for family in FAMILIES:
        runs = []
        for size in SIZES:
            chain = family(size, random.Random(seed))
            path, constant = write_relaxation(chain, solvers.runner.directory)
            ours, peer = solvers.solve("Motzkin", path), patient.solve("Clarabel", path)
            model = write_model(chain, solvers.runner.directory)
            run, result = solvers.motzkin("solve", model, "--gap", str(GAP), "--time-limit", str(PEER_CAP))
            value = None if result["value"] is None else result["value"] - constant
            report.agree(f"{chain.name} {size}, model and file", ours.value, value, GAP)
            if peer.value is not None and not is_close(ours.value, peer.value):
                peer = replace(peer, note=f"differs after {figure(peer.seconds)}")
            ratios += [] if peer.note else [run.seconds / peer.seconds]
            runs.append(run)
            proved = f"{figure(run.seconds)} ({megabytes(run.peak_bytes)})"
            ratio = "-" if peer.note else f"{ratios[-1]:.2f}"
            report.row([chain.name, size, proved, time_and_memory(ours), time_and_memory(peer), ratio])
        growths += [runs[-1].seconds / runs[0].seconds, runs[-1].peak_bytes / runs[0].peak_bytes]
    report.note(f"Seconds, with peak megabytes in brackets. The models are proved to a gap of {GAP}.")
    if ratios:
        report.target("within 3 times Clarabel, our proof included", f"at most {max(ratios):.2f}", max(ratios) <= 3)
    report.target("time and memory grow at most 15-fold", f"{max(growths):.1f}-fold", max(growths) <= 15)
