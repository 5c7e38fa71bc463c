"""Scalar expressions as text of the model language. The library parses and expands them."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

import numpy as np

from . import _core
from .errors import InputError

_DEEP = 100
_LONGEST_CALL = 50 << 20  # characters: two such calls would not fit in a model file


class Sum:
    """Terms that are joined only when their text is needed, so that adding one more takes constant time."""

    __slots__ = ("parts",)

    def __init__(self, parts: "Sequence[Term]") -> None:
        self.parts = parts


# A plain string binds at least as tightly as a product, and may begin with a minus.
Term: TypeAlias = str | Sum


def text(term: Term) -> str:
    if isinstance(term, str):
        return term
    pieces = []
    pending: list[Term] = [term]
    while pending:
        part = pending.pop()
        if isinstance(part, str):
            pieces.append(part)
        else:
            pending.extend(reversed(part.parts))
    joined = pieces[0] + "".join([" - " + piece[1:] if piece[0] == "-" else " + " + piece for piece in pieces[1:]])
    term.parts = (joined,)
    return joined


def factor(term: Term) -> str:
    if isinstance(term, str):
        return term
    inner = text(term)
    # A recurrence such as s = 0.9*s + x[t] gains a bracket a step, and the language allows only so many.
    if inner.count("(") > _DEEP and _depth(inner) > _DEEP:
        inner = text(collected(term))
    return f"({inner})"


def _depth(formula: str) -> int:
    codes = np.frombuffer(formula.encode(), dtype=np.uint8)
    return int(np.cumsum((codes == ord("(")).astype(np.int32) - (codes == ord(")"))).max())


def bracketed(term: Term) -> str:
    return term if isinstance(term, str) and term.isalnum() else f"({text(term)})"


def total(terms: Iterable[Term]) -> Term:
    parts = [term for term in terms if term != "0"]
    return Sum(parts) if len(parts) > 1 else parts[0] if parts else "0"


def add(left: Term, right: Term) -> Term:
    return right if left == "0" else left if right == "0" else Sum((left, right))


def negate(term: Term) -> Term:
    positive = factor(term)
    return positive[1:] if positive.startswith("-") else "0" if positive == "0" else "-" + positive


def subtract(left: Term, right: Term) -> Term:
    return add(left, negate(right))


def multiply(left: Term, right: Term) -> Term:
    if left == "0" or right == "0":
        return "0"
    if left == "1" or right == "1":
        return right if left == "1" else left
    return f"{left}*{right}" if type(left) is str is type(right) else f"{factor(left)}*{factor(right)}"


def divide(left: Term, right: Term) -> Term:
    return f"{factor(left)}/{bracketed(right)}"


def power(base: Term, exponent: Term) -> Term:
    return f"{bracketed(base)}^{bracketed(exponent)}"


def call(function: str, arguments: Iterable[Term]) -> str:
    texts = list(map(text, arguments))
    if sum(map(len, texts)) > _LONGEST_CALL:
        raise InputError(
            "",
            f"the text of this {function} is too long, as when each step of a recursion uses the last one twice; "
            "give each step a variable of the recourse",
        )
    return f"{function}({', '.join(texts)})"


def extreme(function: str, arguments: Sequence[Term]) -> Term:
    if len(arguments) == 0:
        raise InputError("", f"an empty array has no {function}")
    return call(function, arguments) if len(arguments) > 1 else arguments[0]


def collected(term: Term) -> Term:
    """With like terms added up. Without it, the text of a chain of matrix products would grow exponentially."""
    if isinstance(term, str):
        return term
    return total(multiply(coefficient, part) for part, coefficient in _core.linear_parts(text(term)))
