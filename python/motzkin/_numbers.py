"""Numbers on their way between Python and the text of a model or a result."""

import math
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from .errors import InputError

Number: TypeAlias = int | float | Fraction | Decimal | str | np.integer[Any] | np.floating[Any]
Floats: TypeAlias = NDArray[np.float64]
Cells: TypeAlias = NDArray[Any]  # of Python objects


def numeral(value: object) -> str:
    """The number as a model writes it. A float stands for the shortest decimal that rounds to it."""
    if isinstance(value, float):
        if not math.isfinite(value):
            raise InputError("", f"'{value}' is not a number")
        return repr(float(value) + 0.0).removesuffix(".0")
    if isinstance(value, (int, Integral, np.bool_)):
        whole = int(value)
        # Python refuses to print or read an int of more than 4300 digits, but not a Decimal.
        return str(whole) if whole.bit_length() < 10_000 else str(Decimal(whole))
    if isinstance(value, Rational):
        return f"{numeral(value.numerator)}/{numeral(value.denominator)}".removesuffix("/1")
    if isinstance(value, np.floating):
        return _core.number(np.format_float_scientific(value, unique=True))
    if isinstance(value, (str, Decimal)):
        return _core.number(str(value))
    raise TypeError(f"expected a real number, but found {type(value).__name__}")


def fraction(text: str) -> Fraction:
    numerator, _, denominator = text.partition("/")
    return Fraction(int(Decimal(numerator)), int(Decimal(denominator or 1)))


def fractions(texts: list[Any]) -> Cells:
    """An array of Fractions, from a list of numerals or of such lists."""
    cells: Cells = np.frompyfunc(fraction, 1, 1)(np.array(texts, dtype=object))
    return cells


def optional_fraction(text: str | None) -> Fraction | None:
    return None if text is None else fraction(text)


def is_sparse(value: object) -> bool:
    """Whether it is one of SciPy's sparse arrays or matrices. SciPy need not be installed."""
    return hasattr(value, "tocsr")


def dense(value: Any) -> NDArray[Any]:
    """An array of the numbers as they were given: the entries of a list are not rounded to one type."""
    if is_sparse(value):
        return np.asarray(value.toarray())
    if np.ma.is_masked(value):
        raise InputError("", "an array has masked entries")
    return np.array(value, dtype=object) if isinstance(value, (list, tuple)) else np.asarray(value)


def numerals(value: object) -> Cells:
    """An array of the same shape, with the numeral of each entry."""
    array = dense(value)
    # tolist() is quick, but would turn a float32 into a float whose shortest decimal is a longer one.
    entries = array.flat if array.dtype.kind in "fmM" and array.dtype != np.float64 else array.ravel().tolist()
    texts: list[str] = []
    for entry in entries:
        try:
            texts.append(numeral(entry))
        except (InputError, TypeError) as error:
            if isinstance(entry, (list, tuple, np.ndarray)):
                raise InputError("", "the rows of an array differ in length") from None
            if isinstance(error, TypeError) or array.ndim == 0:
                raise
            index = [int(i) for i in np.unravel_index(len(texts), array.shape)]
            raise InputError(f"entry {index}", error.cause) from None
    return np.array(texts, dtype=object).reshape(array.shape)


def matrix_numerals(value: object) -> list[list[str]]:
    cells = numerals(value)
    if cells.ndim != 2 or cells.size == 0:
        raise InputError("", f"expected a matrix with an entry, but found the shape {cells.shape}")
    rows: list[list[str]] = cells.tolist()
    return rows


def machine_matrix(value: object) -> NDArray[Any] | None:
    """The matrix in 64-bit integers or in floats, row by row, if they stand for the same numbers."""
    array = dense(value)
    if array.ndim != 2 or array.size == 0:
        return None
    if array.dtype == object and (kinds := set(map(type, array.flat))) in ({int}, {float}):
        with suppress(OverflowError):
            array = array.astype(np.int64 if int in kinds else np.float64)
    if array.dtype.kind in "biu" and np.can_cast(array.dtype, np.int64):
        return np.ascontiguousarray(array, dtype=np.int64)
    return np.ascontiguousarray(array) if array.dtype in (np.float32, np.float64) else None


def floats(values: object) -> Floats:
    """A read-only array, since a result hands out the same one each time."""
    array = np.array(values, dtype=np.float64)
    array.flags.writeable = False
    return array
