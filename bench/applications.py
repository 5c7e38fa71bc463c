"""Applications as they are written, against their exact reformulations in CVXPY or RSOME."""

import json
from collections.abc import Mapping, Sequence

from application_models import model_of
from oracle_peers import is_installed
from report import Report, figure
from solvers import Solvers
from timing import time_motzkin, time_peer

CAP = 60
FACTOR, ALLOWANCE = 5, 0.5
# The mixed-integer solver under RSOME stops at a relative gap of 1e-4.
TOLERANCES = {"CVXPY": 1e-5, "RSOME": 2e-4}
# The peer of each family, what its size counts, and the sizes.
CASES: Mapping[str, tuple[str, str, Sequence[int]]] = {
    "Wasserstein portfolio": ("CVXPY", "samples", (100, 1000)),
    "Wasserstein newsvendor": ("CVXPY", "samples", (100, 1000)),
    "worst-case CVaR": ("CVXPY", "assets", (30,)),
    "worst-case utility": ("CVXPY", "assets", (30,)),
    "appointments": ("CVXPY", "patients", (8, 20)),
    "robust knapsack": ("RSOME", "items", (50, 100)),
    "production": ("RSOME", "periods", (12, 24)),
}


def against_reformulations(solvers: Solvers, report: Report, seed: int) -> None:
    report.heading("Applications with an exact reformulation")
    if not is_installed("cvxpy", report) or not is_installed("rsome", report):
        return
    report.columns(["Problem", "Motzkin", "Peer", "Its seconds", "Ratio", "Allowed"])
    missed, problems, growths = [], 0, []
    for family, (peer, unit, sizes) in CASES.items():
        times = []
        for size in sizes:
            name, problems = f"{family}, {size} {unit}", problems + 1
            path = solvers.runner.directory / "application.json"
            path.write_text(json.dumps(model_of(family, size, seed)))
            ours = time_motzkin(solvers, ["solve", str(path)], CAP)
            theirs = time_peer(solvers, "application_peer.py", [peer, family, str(size), str(seed)], CAP)
            if None not in (ours.value, theirs.value):
                report.agree(name, ours.value, theirs.value, TOLERANCES[peer])
            allowed = FACTOR * theirs.seconds + ALLOWANCE
            if ours.value is None or ours.seconds > allowed:
                missed.append(name)
            report.row([name, ours, peer, theirs, figure(ours.seconds / theirs.seconds), figure(allowed)])
            times.append(ours)
        if unit == "samples" and all(timing.value is not None for timing in times):
            growth = figure(times[-1].seconds / times[0].seconds)
            growths.append(f"{family}: {sizes[-1] // sizes[0]} times the samples take {growth} times as long.")
    for sentence in growths:
        report.note(sentence)
    measured = f"{problems - len(missed)} of {problems}" + (f", but not {'; '.join(missed)}" if missed else "")
    report.target(f"within {FACTOR} times the peer plus {ALLOWANCE} s", measured, not missed)
