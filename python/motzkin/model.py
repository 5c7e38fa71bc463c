"""What all kinds of problem share."""

import json
import os
from abc import ABC, abstractmethod
from copy import deepcopy
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self, Unpack

from . import _core
from ._running import Job, Watcher, abandonable
from .answer import FilePath
from .errors import InputError
from .expression import Expression
from .notes import Notes, warn_caller
from .options import Options
from .result import Result
from .variables import Part

_READ_ONLY_ENDINGS = (".csv", ".tsv", ".mtx", ".lp", ".mps", ".qps", ".dat-s")


class ProblemText(NamedTuple):
    """A problem as it stood at one moment."""

    content: str
    semidefinite: bool
    notes: Notes = Notes()

    def job(self, options: Options) -> Job[Result]:
        return Job(Result, "solve", tuple(self), options)


class Problem(ABC):
    """A model or a semidefinite program."""

    __slots__ = ()  # here and in each subclass, so that a misspelt `game.payof = ...` is an error
    semidefinite: ClassVar[bool] = False
    _notes: Notes  # a slot of each subclass, which only `load` fills

    @abstractmethod
    def _text(self) -> str:
        """The content of its file, not yet checked."""

    @property
    def _held(self) -> _core.HeldGame | None:
        """A matrix game that is still an array."""
        return getattr(self, "_array", None)

    def _snapshot(self) -> ProblemText:
        return ProblemText(self._text(), self.semidefinite, getattr(self, "_notes", Notes()))

    def solve(self, *, progress: Watcher = False, **options: Unpack[Options]) -> Result:
        """Solves it without holding the GIL.

        `progress` is True for a line on standard error, or a function that gets each `Progress` on the caller's thread.
        Ctrl-C raises `Interrupted`, which holds the bounds so far.
        """
        notes = getattr(self, "_notes", Notes())
        held = self._held
        job = Job(Result, "solve_held", (held, notes), options) if held else self._snapshot().job(options)
        result = job.run(progress)
        warn_caller(notes.new_warnings(result.warnings))
        return result

    def save(self, path: FilePath) -> None:
        """Writes the file that `load` and the program read. A failure leaves the old content."""
        _core.save(os.fsencode(path), self._text())


class SemidefiniteProgram(Problem):
    """min c'x subject to x_1 F_1 + ... + x_m F_m - F_0 positive semidefinite, from the text of an SDPA file."""

    __slots__ = ("_notes", "_sdpa")
    semidefinite = True

    def __init__(self, sdpa: str) -> None:
        self._sdpa = sdpa

    def _text(self) -> str:
        return self._sdpa


class Model(Problem, Part):
    """A game, a max-min or a conic program. It is held as the tree of its file, with expressions as text."""

    __slots__ = ("_array", "_notes")
    _array: _core.HeldGame | None
    kind: ClassVar[str]

    def __init__(self, name: str = "") -> None:
        super().__init__({"version": 1, "kind": self.kind, "name": name})

    def to_json(self) -> str:
        """The text of its file. Raises InputError at the model's first fault."""
        text = self._text()
        return abandonable(lambda: _core.check_model(text))

    def save(self, path: FilePath) -> None:
        """Writes its JSON file, or a finite game's Gambit file if the name ends in .nfg. A failure leaves the old one."""
        ending = Path(path).suffix.lower()
        if ending in _READ_ONLY_ENDINGS:
            raise InputError(os.fspath(path), f"a model is saved as .json or .nfg, and not as {ending}")
        writer = _core.nfg if ending == ".nfg" else _core.check_model
        text = self._text()
        _core.save(os.fsencode(path), abandonable(lambda: writer(text)))

    def __copy__(self) -> Self:
        """A copy that shared its players with the original would change with it."""
        return deepcopy(self)

    def __repr__(self) -> str:
        name = "" if self._held else self.name
        return f"<{type(self).__name__} {name!r}>" if name else f"<{type(self).__name__}>"

    def __getstate__(self) -> Any:
        self._spell_out()
        return super().__getstate__()

    def _spell_out(self) -> None:
        """A matrix game becomes a tree once it is looked into, since it may then be changed."""
        if held := self._held:
            self._section = json.loads(held.text())
            self._array = None

    if not TYPE_CHECKING:  # or a type checker would pass any misspelt attribute

        def __getattr__(self, name: str) -> Any:
            if name == "_section":
                self._spell_out()
            return object.__getattribute__(self, name)

    @classmethod
    def _adopt(cls, text: str) -> Self:
        """From a file that the library has written, in which every number but a small whole one is a string."""
        model = cls.__new__(cls)
        model._section = json.loads(text)
        return model

    @classmethod
    def _hold(cls, game: _core.HeldGame) -> Self:
        model = cls.__new__(cls)
        model._array = game
        return model

    def _text(self) -> str:
        if held := self._held:
            return held.text()
        # Looking at a player makes its object, which stays empty if it is given nothing.
        tree = {key: value for key, value in self._section.items() if not isinstance(value, dict) or value}
        return json.dumps(tree, default=_expression_text, ensure_ascii=False)


def _expression_text(value: object) -> str:
    if not isinstance(value, Expression):
        raise InputError("", f"a model cannot hold {value!r}")
    return str(value)
