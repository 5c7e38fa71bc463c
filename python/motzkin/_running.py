"""Runs compiled work on a thread of its own, while the caller's thread waits for it, for progress and for Ctrl-C.

A fresh thread also takes its OpenMP team with it when it ends. A team that stayed would hang a forked child.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from . import _core
from .errors import Interrupted
from .options import Options, settled
from .progress import Progress, StatusLine

Value = TypeVar("Value")
# By name, since a compiled function does not pickle.
Solver: TypeAlias = Literal["solve", "solve_held", "copositive", "factor"]
Watcher: TypeAlias = bool | Callable[[Progress], object]

_WAKE_SECONDS = 0.1  # a signal that reaches another thread does not end a wait of this one


def next_event(events: SimpleQueue[Value]) -> Value:
    while True:
        with suppress(Empty):
            return events.get(timeout=_WAKE_SECONDS)


class _Background(Generic[Value]):
    def __init__(self) -> None:
        self._events: SimpleQueue[Progress | None] = SimpleQueue()
        self._outcome: Future[Value] = Future()
        self._thread: threading.Thread | None = None

    @property
    def started(self) -> bool:
        return self._thread is not None and self._thread.ident is not None

    def post(self, *fields: Any) -> None:
        self._events.put(Progress(*fields))

    def start(self, work: Callable[[], Value]) -> None:
        def run() -> None:
            try:
                self._outcome.set_result(work())
            except BaseException as error:  # noqa: BLE001 - it is raised again on the caller's thread
                self._outcome.set_exception(error)
            self._events.put(None)

        self._thread = threading.Thread(target=run, name="motzkin", daemon=True)
        self._thread.start()

    def join(self, show: Callable[[Progress], object] | None = None) -> None:
        while not (self._outcome.done() and self._events.empty()):
            event = next_event(self._events)
            if event and show:
                show(event)
        if self._thread:
            self._thread.join()

    def wait(self, show: Callable[[Progress], object] | None = None) -> Value:
        self.join(show)
        return self._outcome.result()


def abandonable(work: Callable[[], Value]) -> Value:
    """For work that cannot be cancelled. Ctrl-C returns at once, and leaves it to end unseen."""
    background = _Background[Value]()
    background.start(work)
    return background.wait()


class Job(Generic[Value]):
    """One call of a solver of the compiled module. A copy in another process has a flag of its own to cancel it."""

    def __init__(
        self, read: Callable[[str], Value], solver: Solver, arguments: tuple[Any, ...], options: Options
    ) -> None:
        self._recipe = read, solver, arguments, options
        self._run = _core.Run(**settled(options))

    def cancel(self) -> None:
        self._run.cancel()

    def run(self, progress: Watcher = False) -> Value:
        """Ctrl-C cancels it, and raises Interrupted with what it returns. Another Ctrl-C does not wait for that."""
        read, solver, arguments, _ = self._recipe
        background = _Background[Value]()
        line = StatusLine()
        show = progress if callable(progress) else line.show if progress else None
        listener = background.post if show else None
        try:
            background.start(lambda: read(getattr(_core, solver)(*arguments, self._run, listener)))
            return background.wait(show)
        except BaseException as error:
            self.cancel()
            if isinstance(error, KeyboardInterrupt) and background.started:
                raise Interrupted(background.wait()) from None
            if background.started:
                background.join()  # the caller's own callback has failed
            raise
        finally:
            line.close()

    def __reduce__(self) -> tuple[Any, ...]:
        return Job, self._recipe
