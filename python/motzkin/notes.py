"""How a file is to be read, how it was, and the warnings about it."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from .errors import InputError, MotzkinWarning
from .options import whole

TableOptions: TypeAlias = tuple[bool | None, int | None, int | None]  # header, labels and header_rows
ReadingFields: TypeAlias = tuple[int, int, int, int, TableOptions]


class TableReading(NamedTuple):
    """How a table was read."""

    rows: int  # of entries
    columns: int
    header_rows: int
    labels: int


class Notes(NamedTuple):
    """What the reader said about a problem's file. Its results record that."""

    table: ReadingFields | None = None
    warnings: tuple[str, ...] = ()

    def new_warnings(self, warnings: Iterable[str]) -> list[str]:
        """Those of a result that come from its solve. The reader's were given when the file was loaded."""
        return [sentence for sentence in warnings if sentence not in self.warnings]


def table_options(header: bool | None, labels: int | None, header_rows: int | None) -> TableOptions:
    # In pandas, header=0 says that there is one.
    if header is not None and not isinstance(header, bool):
        raise InputError("header", f"expected True, False or None, but found {header!r}")
    return (
        header,
        None if labels is None else whole("labels", labels),
        None if header_rows is None else whole("header_rows", header_rows),
    )


def warn_caller(sentences: Iterable[str]) -> None:
    """Warns at the line that has called the calling function."""
    for sentence in sentences:
        warnings.warn(sentence, MotzkinWarning, stacklevel=3)
