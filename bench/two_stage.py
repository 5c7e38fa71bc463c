"""Two-stage robust problems: the exact value, beside that of affine decision rules in RSOME."""

import json

from oracle_peers import is_installed
from report import Report
from solvers import Solvers
from timing import time_motzkin, time_peer
from two_stage_models import CASES, as_model

CAP = 60
TOLERANCE = 1e-5


def against_affine_rules(solvers: Solvers, report: Report, seed: int) -> None:
    report.heading("Two stages, against affine decision rules")
    if not is_installed("rsome", report):
        return
    report.columns(["Problem", "Exact value", "Motzkin", "Affine rules", "Their excess", "RSOME"])
    path = solvers.runner.directory / "two-stage.json"
    for number, make in enumerate(CASES):
        problem = make(seed)
        path.write_text(json.dumps(as_model(problem)))
        ours = time_motzkin(solvers, ["solve", str(path)], CAP)
        theirs = time_peer(solvers, "two_stage_peer.py", [str(number), str(seed)], CAP)
        excess = ""
        if ours.value is not None and theirs.value is not None:
            # A rule is one way to respond, so it can never cost less.
            report.agree(problem.name, ours.value, min(ours.value, theirs.value), TOLERANCE)
            excess = f"{max(0.0, theirs.value / ours.value - 1):.2%}"
        exact, affine = ("" if timing.value is None else f"{timing.value:.7g}" for timing in (ours, theirs))
        report.row([problem.name, exact, ours, affine, excess, theirs])
