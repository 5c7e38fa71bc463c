#!/usr/bin/env python3
"""Runs Motzkin and other solvers side by side, and prints the figures of the benchmark pages under docs/.

Exits with 1 when our answer disagrees with a known value, or with a peer's.
A missed target is reported, and is no failure.
"""

import argparse
import os
import platform
import re
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import against_peers
import applications
import blotto
import chains
import cones
import convex
import dense_games
import flows
import oracle_peers
import quadratic
import resources
import robust
import scale
import two_stage
from process import Runner
from report import Report
from solvers import Solvers

ROOT = Path(__file__).resolve().parent.parent
SECTIONS: tuple[str, ...] = ("blotto", "sdplib", "relaxations", "paper", "large", "proofs")
SECTIONS += ("scale", "enumeration", "gambit", "flow", "scip", "auto", "copositive", "factor", "quadratic")
SECTIONS += ("robust", "pure", "covariance", "chains", "compact", "flows", "dense", "counterparts", "convex")
SECTIONS += ("applications", "two-stage")


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("--only", choices=SECTIONS, action="append", help="run this section; may be repeated")
    parser.add_argument("--program", type=Path, default=ROOT / "build/motzkin", help="the program to measure")
    parser.add_argument("--suite", type=Path, default=ROOT.parent / "shared/acceptance", help="the public problems")
    parser.add_argument("--cap", type=float, default=300, help="seconds for one run of Motzkin, CSDP or SDPA")
    parser.add_argument("--wheel-cap", type=float, default=5, help="seconds for one run of Clarabel or SCS")
    parser.add_argument("--cone-cap", type=float, default=10, help="seconds for one test of copositivity")
    parser.add_argument("--quadratic-cap", type=float, default=10, help="processor seconds for one quadratic problem")
    parser.add_argument("--threads", type=int, default=1, help="for every solver")
    parser.add_argument("--seed", type=int, default=1, help="of the generated models")
    parser.add_argument("--plot", type=Path, default=ROOT / "docs/benchmarks.svg", help="where the plot goes")
    options = parser.parse_args()
    if not options.program.is_file():
        parser.error(f"{options.program} does not exist; run make first")
    return options


def describe_machine(solvers: Solvers, report: Report) -> None:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    kernels = []
    for program in filter(None, map(shutil.which, (str(solvers.program), "csdp", "sdpa"))):
        run = solvers.runner.once([program, "--version"], {"OPENBLAS_VERBOSE": "2"})
        kernel = re.search(r"Core: (\w+)", run.errors)
        kernels.append(f"{Path(program).name} {kernel[1] if kernel else 'none'}")
    report.heading("Machine")
    report.columns(["Processor", "Cores", "Threads a solver", "OpenBLAS kernels"])
    report.row([model[1] if model else platform.machine(), os.cpu_count(), solvers.runner.threads, ", ".join(kernels)])
    report.note("Clarabel and SCS do not use that library: their wheels, or SciPy's, bring a BLAS of their own.")


def main() -> int:
    options = parse_options()
    suite = options.suite.resolve()
    report = Report()
    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(Path(scratch), options.threads, options.cap)
        solvers = Solvers(options.program.resolve(), runner, options.wheel_cap)
        sections: dict[str, Callable[[], None]] = {
            "blotto": lambda: blotto.games(solvers, report),
            "sdplib": lambda: against_peers.sdplib(solvers, report, suite),
            "relaxations": lambda: against_peers.relaxations(solvers, report, options.seed),
            "paper": lambda: blotto.paper_route(solvers, report),
            "large": lambda: resources.large(solvers, report, options.seed),
            "proofs": lambda: resources.proofs(solvers, report, suite),
            "scale": lambda: scale.targets(solvers, report, suite),
            "enumeration": lambda: oracle_peers.enumeration(solvers, report, options.seed),
            "gambit": lambda: oracle_peers.gambit(solvers, report, options.seed),
            "flow": lambda: oracle_peers.flow(solvers, report),
            "scip": lambda: oracle_peers.scip(solvers, report, suite),
            "auto": lambda: scale.choice(solvers, report, suite, options.seed),
            "robust": lambda: robust.suite_cases(solvers, report, suite),
            "pure": lambda: robust.by_size(solvers, report, options.seed),
            "covariance": lambda: robust.by_covariance(solvers, report, options.seed),
            "compact": lambda: convex.compare(solvers, report, options.seed, convex.GAMES),
            "flows": lambda: flows.real_sizes(solvers, report),
            "dense": lambda: dense_games.against_highs(solvers, report, options.seed),
            "counterparts": lambda: convex.compare(solvers, report, options.seed, convex.ROBUST),
            "convex": lambda: convex.compare(solvers, report, options.seed, convex.PROGRAMS),
            "applications": lambda: applications.against_reformulations(solvers, report, options.seed),
            "two-stage": lambda: two_stage.against_affine_rules(solvers, report, options.seed),
            "chains": lambda: chains.small_blocks(solvers, report, options.seed),
            "copositive": lambda: cones.copositive(solvers, report, suite, options.seed, options.cone_cap),
            "quadratic": lambda: quadratic.against_scip(solvers, report, suite, options.quadratic_cap),
            "factor": lambda: cones.factor(solvers, report, options.seed),
        }
        describe_machine(solvers, report)
        for name in options.only or SECTIONS:
            sections[name]()
    if report.points:
        # Imported last, since a child's peak memory counts from that of this process.
        import plot

        plot.draw(report.points, options.plot)
        report.note(f"The plot is in {options.plot}.")
    for disagreement in report.disagreements:
        report.note(f"DISAGREEMENT {disagreement}")
    return 1 if report.disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
