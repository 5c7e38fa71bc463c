"""Solves a lone player's model with SCIP, and prints the bounds and the processor time as JSON.

Usage: scip_peer.py MODEL GAP CAP
The model is an LP file, or JSON whose formulas have only sums, products, quotients and powers.
"""

import ast
import json
import operator
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pyscipopt

OPERATIONS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: lambda operand: operand,
    ast.Eq: operator.eq,
    ast.LtE: operator.le,
    ast.GtE: operator.ge,
}
TYPES = {"binary": "B", "integer": "I", "real": "C"}


def evaluate(formula: str, variables: Mapping[str, Any]) -> Any:
    def value(node: ast.expr) -> Any:
        match node:
            case ast.Constant(number):
                return number
            case ast.Name(name):
                return variables[name]
            case ast.UnaryOp(sign, operand):
                return OPERATIONS[type(sign)](value(operand))
            case ast.BinOp(left, operation, right) | ast.Compare(left, [operation], [right]):
                return OPERATIONS[type(operation)](value(left), value(right))
        raise ValueError(f"SCIP is not given {ast.unparse(node)}")

    return value(ast.parse(formula.replace("^", "**").strip(), mode="eval").body)


def state(solver: Any, model: Mapping[str, Any]) -> None:
    maximises = "maximizer" in model
    player = model["maximizer" if maximises else "minimizer"]
    variables: dict[str, Any] = {}
    for group in player["variables"]:
        kind = TYPES[group["type"]]
        lower, upper = (0, 1) if kind == "B" else (float(group.get("lower", 0)), float(group.get("upper", "inf")))
        variables |= {name: solver.addVar(name, kind, lower, upper) for name in group["names"]}
    for constraint in player.get("constraints", []):
        solver.addCons(evaluate(constraint, variables))
    terms = [model["payoff"]] if isinstance(model["payoff"], str) else model["payoff"]
    payoff = pyscipopt.quicksum(evaluate(term, variables) for term in terms)
    # SCIP takes only a linear objective.
    value = solver.addVar("value", lb=None)
    solver.addCons(value <= payoff if maximises else value >= payoff)
    solver.setObjective(value, "maximize" if maximises else "minimize")


def main() -> None:
    path, gap, cap = sys.argv[1:]
    sys.setrecursionlimit(20_000)
    solver = pyscipopt.Model()
    solver.hideOutput()
    if path.endswith(".json"):
        state(solver, json.loads(Path(path).read_text()))
    else:
        solver.readProblem(path)
    solver.setParams({"limits/gap": float(gap), "limits/time": float(cap), "timing/clocktype": 1})
    start = time.process_time()
    solver.optimize()
    seconds = time.process_time() - start
    best = solver.getPrimalbound()
    lower, upper = sorted((best, solver.getDualbound()))
    finished = solver.getStatus() in ("optimal", "gaplimit")
    print(json.dumps({"value": best if finished else None, "lower": lower, "upper": upper, "seconds": seconds}))


if __name__ == "__main__":
    main()
