"""How fast files are read, how cheaply input past a limit is refused, and how closely the limits of a run are kept."""

import argparse
import json
import random
import re
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from process import Runner

MEGABYTE = 1e6
NO_CLAIM = '{"version": 1, "status": "limit"}'
digit = random.Random(0).randint


@dataclass(frozen=True)
class Cost:
    seconds: float
    processor_seconds: float
    megabytes: float
    text: str


class Bench:
    def __init__(self, program: Path, folder: Path) -> None:
        self.program = program
        self.runner = Runner(folder, threads=1, cap=120)
        self.misses: list[str] = []

    def write(self, name: str, content: str) -> Path:
        path = self.runner.directory / name
        path.write_text(content)
        return path

    def run(self, *arguments: str | Path) -> Cost:
        """GNU time measures the memory, since a child of Python would inherit Python's peak."""
        run = self.runner.once(["/usr/bin/time", "-f", "%U %S %M", self.program, *arguments])
        user, system, kilobytes = map(float, run.errors.split()[-3:])
        return Cost(run.seconds, user + system, 1024 * kilobytes / MEGABYTE, run.output + run.errors)

    def row(self, holds: bool, *cells: str) -> None:
        print("| " + " | ".join(cells) + " |" + ("" if holds else " MISSED"), flush=True)
        if not holds:
            self.misses.append(cells[0])


def heading(*titles: str) -> None:
    print("\n| " + " | ".join(titles) + " |\n" + "|---" * len(titles) + "|")


def pairs(n: int) -> Iterator[tuple[int, int]]:
    return ((i, j) for j in range(n) for i in range(n))


def game(variables: int, payoff: str | list[str], kind: str = "real", **more: object) -> str:
    group = {"names": [f"x{i}" for i in range(variables)], "type": kind, "upper": 1}
    return json.dumps({"version": 1, "kind": "game", "minimizer": {"variables": [group]}, "payoff": payoff} | more)


def total(variables: int) -> str:
    return "(" + " + ".join(f"x{i}" for i in range(variables)) + ")"


def model_file(n: int) -> str:
    return game(n, " + ".join(f"{digit(1, 99)}*x{i}*x{j}" for i, j in pairs(n) if i <= j))


def table_file(n: int) -> str:
    return "".join(",".join(f"{digit(-9999, 9999) / 100}" for _ in range(n)) + "\n" for _ in range(n))


def market_file(n: int) -> str:
    entries = "".join(f"{i + 1} {j + 1} {digit(1, 99)}\n" for i, j in pairs(n))
    return f"%%MatrixMarket matrix coordinate integer general\n{n} {n} {n * n}\n{entries}"


def gambit_file(n: int) -> str:
    payoffs = (digit(1, 99) for _ in pairs(n))
    return f'NFG 1 R "" {{ "A" "B" }} {{ {n} {n} }}\n' + "".join(f"{payoff} -{payoff}\n" for payoff in payoffs)


def lp_file(n: int) -> str:
    terms = "".join(f" + {digit(1, 99)} x{i} * x{j}\n" for i, j in pairs(n) if i <= j)
    return f"Minimize\n [{terms} ]/2\nBounds\n" + "".join(f" x{i} <= 1\n" for i in range(n)) + "End\n"


def mps_file(n: int) -> str:
    columns = "".join(f" x{i} cost 1\n" for i in range(n))
    bounds = "".join(f" UP bound x{i} 1\n" for i in range(n))
    entries = "".join(f" x{i} x{j} {digit(1, 99)}\n" for i, j in pairs(n) if i <= j)
    return f"NAME\nROWS\n N cost\nCOLUMNS\n{columns}BOUNDS\n{bounds}QUADOBJ\n{entries}ENDATA\n"


def sdpa_file(n: int) -> str:
    return f"1\n1\n{n}\n1\n" + "".join(f"1 1 {i + 1} {j + 1} {digit(1, 99)}\n" for i, j in pairs(n) if i <= j)


def growth(bench: Bench) -> None:
    """`verify` on a result that claims nothing reads the file, expands it, and does no more."""
    heading("Format", "0.5 MB: seconds", "5 MB: seconds", "5 MB: peak MB", "Time for a byte, large over small")
    result = bench.write("result.json", NO_CLAIM)
    writers: dict[str, Callable[[int], str]] = {
        ".json": model_file,
        ".csv": table_file,
        ".mtx": market_file,
        ".nfg": gambit_file,
        ".lp": lp_file,
        ".mps": mps_file,
        ".dat-s": sdpa_file,
    }
    for ending, writer in writers.items():
        bytes_per_pair = len(writer(300)) / 300**2
        costs, rates = [], []
        for size in (0.5 * MEGABYTE, 5 * MEGABYTE):
            path = bench.write("large" + ending, writer(round((size / bytes_per_pair) ** 0.5)))
            costs.append(min((bench.run("verify", path, result) for _ in range(3)), key=lambda cost: cost.seconds))
            rates.append(max(costs[-1].processor_seconds, 0.01) / path.stat().st_size)
        small, large = costs
        was_read = re.search("holds|verifie|no certificate to verify", large.text, re.IGNORECASE) is not None
        ratio = rates[1] / rates[0]
        figures = f"{small.processor_seconds:.2f}", f"{large.processor_seconds:.2f}", f"{large.megabytes:.0f}"
        bench.row(was_read and ratio < 2, f"`{ending}`", *figures, f"{ratio:.1f}")


def excessive_files() -> Iterator[tuple[str, str, str]]:
    cone = {"variables": [{"names": ["X"], "type": "cp", "size": 100_000}], "minimize": "sum(X)"}
    yield "A file of 105 MB", "long.csv", "1" * 105_000_000
    yield "A million open brackets", "deep.json", game(1, "(" * 1_000_000)
    yield "A million open lists", "deep.json", '{"data": ' + "[" * 1_000_000
    yield "Degree 10^9", "power.json", game(1, "x0^1000000000")
    yield "A sum of 30 to the power 30", "power.json", game(30, total(30) + "^30")
    yield "A product of two large squares", "power.json", game(1400, f"{total(1400)}^2 * {total(1400)}^2")
    yield "A hundred large squares", "power.json", game(1400, [f"{total(1400)}^2"] * 100)
    yield "Ten thousand times `ones(500)`", "ones.json", game(1, ["sum(ones(500))"] * 10_000)
    yield "A tower of powers", "tower.json", game(1, "((9^999*x0)^8*9^999)^8*9^99999")
    yield "Ten million digits", "digits.csv", "1," + "7" * 10_000_000
    yield "The exponent 10^9", "exponent.lp", "Minimize\n 1e1000000000 x\nEnd\n"
    yield "A table of 50 million entries", "wide.csv", ("7," * 4999 + "7\n") * 10_000
    yield "The same, with blanks", "wide.txt", ("7 " * 4999 + "7\n") * 10_000
    yield "Ten million rows", "tall.csv", "7,7\n" * 10_000_000
    yield "A sparse matrix of order 10^9", "a.mtx", "%%MatrixMarket matrix coordinate real general\n1e9 1e9 0\n"
    yield "10^9 strategies", "a.nfg", 'NFG 1 R "" { "A" "B" } { 1000000000 2 }'
    yield "A cone of order 100,000", "cone.json", json.dumps({"version": 1, "kind": "cop-cp"} | cone)


def refusals(bench: Bench) -> None:
    heading("Input", "Seconds", "Peak MB")
    for title, name, content in excessive_files():
        cost = bench.run("solve", bench.write(name, content))
        holds = "limit" in cost.text and "status 2" in cost.text and cost.processor_seconds < 1 and cost.megabytes < 200
        bench.row(holds, title, f"{cost.processor_seconds:.2f}", f"{cost.megabytes:.0f}")


def long_runs(bench: Bench) -> Iterator[tuple[str, list[str | Path]]]:
    # Copositive just when a dense random graph has no clique of 31.
    lower = [[29 if i == j or digit(0, 4) == 0 else -1 for j in range(i + 1)] for i in range(400)]
    matrix = "".join(" ".join(str(lower[max(i, j)][min(i, j)]) for j in range(400)) + "\n" for i in range(400))
    squares = bench.write("squares.json", game(1400, [f"{total(1400)}^2"] * 10))
    blotto = ["blotto", "--locations", "40", "--defender", "60", "--attacker", "60"]
    yield "Reading a table", ["solve", bench.write("table.csv", table_file(1900))]
    yield "Expanding", ["solve", squares]
    yield "Expanding, in `verify`", ["verify", squares, bench.write("result.json", NO_CLAIM)]
    yield "A matrix game", ["solve", bench.write("game.csv", table_file(1500))]
    quartic = bench.write("box.json", game(22, f"x0*x1*x2*x3 - {total(22)}^3"))
    yield "A relaxation of 1.3 GB", ["solve", quartic, "--no-symmetry"]
    yield "Branching", ["solve", bench.write("box.lp", lp_file(300).replace("+ 1", "- 71"))]
    yield "Column generation", [*blotto, "--weights", ",".join(str(digit(50, 99)) for _ in range(40))]
    yield "`copositive`", ["copositive", bench.write("matrix.txt", matrix)]


def limits_of_a_run(bench: Bench) -> None:
    heading("Work", "Seconds, at `--time-limit 2`", "Peak MB, at `--memory-limit 100M`")
    for title, arguments in long_runs(bench):
        timed = bench.run(*arguments, "--time-limit", "2")
        bounded = bench.run(*arguments, "--time-limit", "5", "--memory-limit", "100M")
        ended_well = not any("status 2" in cost.text or "signal" in cost.text for cost in (timed, bounded))
        holds = ended_well and timed.seconds < 3 and bounded.megabytes < 110
        bench.row(holds, title, f"{timed.seconds:.2f}", f"{bounded.megabytes:.0f}")


def main() -> None:
    parts = {"growth": growth, "refusals": refusals, "limits": limits_of_a_run}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=Path(__file__).parents[1] / "build/motzkin")
    parser.add_argument("--only", choices=parts)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.program.resolve(), Path(folder))
        for name, part in parts.items():
            if arguments.only in (None, name):
                part(bench)
    if bench.misses:
        raise SystemExit("Missed: " + "; ".join(bench.misses))


if __name__ == "__main__":
    main()
