"""The public nonconvex quadratic problems against SCIP, with the cost of their proofs. Times are the processor's."""

import json
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from oracle_peers import is_installed
from report import Report, figure, megabytes
from solvers import Solvers
from suite import cases
from timing import Timing, time_peer, within

GAP = 1e-6
BUSY = 3  # our limit is on the clock, and a busy machine may stretch a run so many times


@dataclass(frozen=True)
class Measured:
    name: str
    ours: Timing
    theirs: Timing | None
    peak_bytes: int
    verify_seconds: float
    result_bytes: int


def has_one_player(path: Path) -> bool:
    if path.suffix != ".json":
        return True
    model = json.loads(path.read_text())
    return model["kind"] == "game" and ("maximizer" in model) != ("minimizer" in model)


def measure(solvers: Solvers, report: Report, suite: Path, case: dict[str, Any], cap: float) -> Measured:
    """A solve that fails, or takes longer than the cap, counts at the cap."""
    name, model, gap = case["name"], within(suite, case["args"])[1], str(case.get("gap", GAP))
    path = solvers.runner.directory / "quadratic-result.json"
    limits = ["--gap", gap, "--time-limit", str(BUSY * cap), "--threads", str(solvers.runner.threads)]
    solve = solvers.runner.once([solvers.program, "solve", model, "--quiet", *limits, "-o", path])
    check = solvers.runner.once([solvers.program, "verify", model, path])
    if check.exit_code != 0:
        report.disagreements.append(f"{name}: verify refuses the result")
    result = json.loads(path.read_text())
    is_solved = result["status"] == "optimal" and solve.processor_seconds <= cap
    ours = Timing(solve.processor_seconds, result["value"], {}) if is_solved else Timing(cap, None, {})
    theirs = time_peer(solvers, "scip_peer.py", [model, gap], cap) if has_one_player(Path(model)) else None
    if ours.value is not None and "value" in case:
        report.agree(name, ours.value, case["value"])
    if ours.value is not None and theirs:
        report.agree(f"{name}, SCIP", ours.value, min(max(ours.value, theirs.result["lower"]), theirs.result["upper"]))
    return Measured(name, ours, theirs, solve.peak_bytes, check.processor_seconds, path.stat().st_size)


def report_targets(report: Report, rows: list[Measured]) -> None:
    def require(claim: str, missed: list[str], measured: str) -> None:
        report.target(claim, measured + (f"; missed on {', '.join(missed)}" if missed else ""), not missed)

    pairs = [(row.name, row.ours, row.theirs) for row in rows if row.theirs]
    times = geometric_mean(theirs.seconds / ours.seconds for _, ours, theirs in pairs)
    report.target("10 times as fast as SCIP in geometric mean", f"{figure(times)} times", times >= 10)
    slow = [name for name, ours, theirs in pairs if ours.seconds > 3 * theirs.seconds + 0.5]
    ours_solved = sum(ours.value is not None for _, ours, _ in pairs)
    theirs_solved = sum(theirs.value is not None for _, _, theirs in pairs)
    require("nowhere 3 times slower plus 0.5 s", slow, f"{ours_solved} of {len(pairs)} solved, by SCIP {theirs_solved}")
    dear = [row.name for row in rows if row.verify_seconds > row.ours.seconds / 3 + 1]
    require("verify within a third plus 1 s", dear, f"at most {figure(max(row.verify_seconds for row in rows))} s")
    large = [row.name for row in rows if row.result_bytes > 50e6]
    require("results within 50 MB", large, f"at most {figure(max(row.result_bytes for row in rows) / 1e6)} MB")
    hungry = [row.name for row in rows if row.peak_bytes >= 1e9]
    require("under 1 GB of memory", hungry, f"at most {megabytes(max(row.peak_bytes for row in rows))} MB")


def against_scip(solvers: Solvers, report: Report, suite: Path, cap: float) -> None:
    report.heading(f"Nonconvex quadratic problems, with a limit of {cap:g} s")
    group = cases(suite, "quadratic")
    if not group:
        report.note(f"Skipped: {suite} holds no such problems.")
    if not group or not is_installed("pyscipopt", report):
        return
    report.columns(["Problem", "Motzkin", "SCIP", "Peak MB", "verify", "Result MB"])
    rows = []
    for case in group:
        rows.append(row := measure(solvers, report, suite, case, cap))
        proof = [figure(row.verify_seconds), f"{row.result_bytes / 1e6:.2f}"]
        report.row([row.name, row.ours, row.theirs or "-", megabytes(row.peak_bytes), *proof])
    report_targets(report, rows)
