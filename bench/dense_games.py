"""Dense matrix games, solved exactly, against HiGHS on the game's linear program."""

import random
import re
from collections.abc import Callable
from pathlib import Path

from report import Report, figure
from solvers import Solvers
from timing import Timing, time_peer

ENTRIES: dict[str, Callable[[random.Random], float]] = {
    "digits": lambda dice: dice.randrange(10),
    "doubles": lambda dice: dice.uniform(-1, 1),
}
SIZES = {"digits": (200, 500, 1000, 1500), "doubles": (200, 500, 1000)}
LEAST_TARGET_SIZE = 500
PEER_CAP = 60


def write_table(directory: Path, kind: str, size: int, seed: int) -> Path:
    dice = random.Random(f"{kind} {size} {seed}")
    path = directory / f"{kind}-{size}.csv"
    with path.open("w") as file:
        for _ in range(size):
            print(*(ENTRIES[kind](dice) for _ in range(size)), sep=",", file=file)
    return path


def time_highs(solvers: Solvers, table: Path) -> tuple[Timing, Timing]:
    """The simplex method gets as long as the interior-point method took, since only the faster one counts."""
    interior = time_peer(solvers, "dense_peer.py", [str(table), "ipm"], PEER_CAP)
    return interior, time_peer(solvers, "dense_peer.py", [str(table), "simplex"], interior.seconds)


def against_highs(solvers: Solvers, report: Report, seed: int) -> None:
    report.heading("Dense matrix games")
    report.columns(
        ["Entries", "Size", "Motzkin", "With `-o`", "`verify`", "HiGHS, interior point", "HiGHS, simplex", "Ratio"]
    )
    verdicts = []
    for kind, sizes in SIZES.items():
        ratios, footprints = [], []
        for size in sizes:
            table = write_table(solvers.runner.directory, kind, size, seed)
            saved = table.with_suffix(".json")
            solve = [str(solvers.program), "solve", str(table), "--threads", str(solvers.runner.threads)]
            commands = solve, [*solve, "-o", str(saved)], [str(solvers.program), "verify", str(table), str(saved)]
            runs = [solvers.runner.best(command) for command in commands]
            value = re.search(r"^Value +(\S+) \((the JSON result holds the )?exact", runs[0].output, re.MULTILINE)
            if value is None or not runs[2].output.startswith("The result holds"):
                report.disagreements.append(f"{table.name}: there is no exact value that verifies")
                continue
            peers = time_highs(solvers, table)
            report.agree(table.name, float(value[1]), peers[0].value)
            ratio = min(peer.seconds for peer in peers) / runs[0].seconds
            peaks = [solvers.runner.peak_bytes(command) / size**2 for command in commands]
            ours = [f"{figure(run.seconds)} ({peak:.0f})" for run, peak in zip(runs, peaks, strict=True)]
            report.row([kind, size, *ours, *peers, figure(ratio)])
            if size >= LEAST_TARGET_SIZE:
                ratios.append(ratio)
                footprints.append(peaks[0])
        slowest, largest = min(ratios, default=0), max(footprints, default=0)
        claim = f"with {kind}, from {LEAST_TARGET_SIZE} up, twice as fast as HiGHS, in 100 bytes an entry"
        verdicts.append((claim, f"{figure(slowest)} times, in {largest:.0f} bytes", slowest >= 2 and largest <= 100))
    report.note("Seconds, and in brackets the peak bytes an entry. Ours include reading the file, and the proof.")
    for verdict in verdicts:
        report.target(*verdict)
