"""The large problems of the suite against their targets, and the choice of method."""

from pathlib import Path

from finite_games import Blotto, Dense
from models import Generator
from report import Report, figure, megabytes
from solvers import Solvers
from suite import cases
from timing import time_motzkin, within

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
MEMORY_TARGET = 2e9
CAP = 30


def targets(solvers: Solvers, report: Report, suite: Path) -> None:
    report.heading("Large problems")
    listed = cases(suite, "scale")
    if not listed:
        report.note(f"Skipped: {suite} holds no list of large problems.")
        return
    report.columns(["Problem", "Method", "Seconds", "Target", "Peak MB"])
    missed, peaks = [], []
    for case in listed:
        arguments, target = within(suite, case["args"]), case.get("target")
        ours = time_motzkin(solvers, arguments, CAP)
        peaks.append(solvers.runner.peak_bytes(solvers.command(*arguments, "--time-limit", str(CAP))))
        if ours.value is not None:
            report.agree(case["name"], ours.value, case["value"], 2e-6)
        if ours.value is None or ours.seconds > (target or CAP):
            missed.append(case["name"])
        report.row([case["name"], ours.result["method"], ours, target or "-", megabytes(peaks[-1])])
    measured = f"{len(listed) - len(missed)} of {len(listed)}" + (f", but not {', '.join(missed)}" if missed else "")
    report.target("each problem solved, and within its time", measured, not missed)
    report.target("each within 2 GB", f"at most {megabytes(max(peaks))} MB", max(peaks) <= MEMORY_TARGET)


def spread_of_models(directory: Path, suite: Path, seed: int) -> dict[str, list[str]]:
    games = (Blotto("cyclic", 4, 3, 3), Blotto("binary", 10, 5, 5), Blotto("cyclic", 10, 12, 15), Dense(8, seed))
    models = {str(game): game.arguments(directory) for game in games}
    make = Generator(seed)
    instances = [
        *(make.box(size, 0) for size in (5, 12, 30)),
        *(make.simplex(size, 0) for size in (6, 12, 24)),
        make.knapsack(20, 0),
        *(make.cp_maxmin(size, size, 0) for size in (4, 7, 10)),
    ]
    models |= {instance.name: ["solve", str(instance.write(directory))] for instance in instances}
    models |= {f"examples/{path.name}": ["solve", str(path)] for path in sorted(EXAMPLES.glob("*.json"))}
    # The suite forces the oracle method on the models that both methods can solve.
    forced = (case["args"][:2] for case in cases(suite, "scale") if "--method" in case["args"])
    return models | {Path(arguments[1]).stem: within(suite, arguments) for arguments in forced}


def choice(solvers: Solvers, report: Report, suite: Path, seed: int) -> None:
    report.heading("The choice of method")
    report.columns(["Model", "auto", "It ends with", "hierarchy", "oracle", "Share of the allowance"])
    shares, unsolved = {}, []
    for name, arguments in spread_of_models(solvers.runner.directory, suite, seed).items():
        auto = time_motzkin(solvers, arguments, CAP)
        # A method that is slower than auto cannot make it miss, and need not finish.
        cap = min(auto.seconds + 1, CAP)
        methods = [time_motzkin(solvers, [*arguments, "--method", method], cap) for method in ("hierarchy", "oracle")]
        finished = [method for method in methods if method.value is not None]
        if auto.value is None:
            unsolved.append(name)
        else:
            for method in finished:
                report.agree(f"{name}, {method.result['method']}", auto.value, method.value, 2e-6)
        shares[name] = auto.seconds / (2 * min((method.seconds for method in finished), default=cap) + 0.05)
        report.row([name, auto, auto.result["method"], *methods, figure(shares[name])])
    missed = [name for name, share in shares.items() if share > 1 or name in unsolved]
    measured = f"{len(shares) - len(missed)} of {len(shares)}" + (f", but not {', '.join(missed)}" if missed else "")
    report.target("auto within twice the better method's time, plus 50 ms", measured, not missed)
