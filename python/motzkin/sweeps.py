"""Solving many models, on this machine or on a cluster."""

import os
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any, ClassVar, Protocol, TypeAlias, TypeVar, Unpack, overload

from ._running import Job, next_event
from .answer import FilePath
from .checkpoint import Checkpoint
from .errors import InputError, Interrupted
from .files import load
from .model import Problem, ProblemText
from .notes import warn_caller
from .options import Options, settled, whole
from .progress import ProgressBar, is_watched
from .result import Result

Key = TypeVar("Key")


class DaskClient(Protocol):
    def get_executor(self, **kwargs: Any) -> Executor: ...


@dataclass(frozen=True)
class Failure:
    """Stands in a sweep for the result of a model that was refused, or whose worker was lost."""

    error: BaseException

    # As in a Result, so that one comprehension reads both.
    status: ClassVar[str] = "failed"
    value: ClassVar[None] = None
    exact: ClassVar[None] = None
    lower: ClassVar[None] = None
    upper: ClassVar[None] = None

    @property
    def message(self) -> str:
        return str(self.error) or type(self.error).__name__


Source: TypeAlias = Problem | FilePath
Outcome: TypeAlias = Result | Failure


class _Sweep:
    """The solves that are under way, and the outcomes so far. Equal models are solved once."""

    def __init__(self, texts: list[ProblemText | Failure], checkpoint: Checkpoint | None, shown: bool) -> None:
        self._texts = texts
        self._copies = Counter(text for text in texts if isinstance(text, ProblemText))
        self._checkpoint = checkpoint
        self._outcomes: dict[ProblemText, Outcome] = {}
        self._pending: dict[Future[Result], tuple[ProblemText, Job[Result]]] = {}
        self._arrivals: SimpleQueue[Future[Result]] = SimpleQueue()
        self.bar = ProgressBar(len(texts), shown)
        self.bar.advance(len(texts) - self._copies.total(), failed=True)

    def run(self, executor: Executor, options: Options) -> None:
        for text in self._copies:
            if self._checkpoint and (saved := self._checkpoint.find(text.content)):
                self._record(text, saved)
        self.bar.restart_clock()
        for text in self._copies:
            if text not in self._outcomes:
                self._submit(text, text.job(options), executor)
            while not self._arrivals.empty():
                self._collect(self._arrivals.get())
        while self._pending:
            self._collect(next_event(self._arrivals))

    def stop(self) -> None:
        """Keeps what has arrived. What a cancelled solve returns is no answer to its model, and is dropped."""
        arrived = [future for future in self._pending if future.done()]
        for future in self._pending:
            future.cancel()
        for _, job in self._pending.values():
            job.cancel()
        for future in arrived:
            self._collect(future)

    def outcomes(self) -> list[Outcome]:
        unsolved = Failure(CancelledError("the sweep was interrupted"))
        return [text if isinstance(text, Failure) else self._outcomes.get(text, unsolved) for text in self._texts]

    def _submit(self, text: ProblemText, job: Job[Result], executor: Executor) -> None:
        try:
            future = executor.submit(Job.run, job)
        except RuntimeError as error:  # a pool that is broken or shut down
            self._record(text, Failure(error))
            return
        except BaseException:
            job.cancel()
            raise
        self._pending[future] = text, job
        future.add_done_callback(self._arrivals.put)

    def _collect(self, future: Future[Result]) -> None:
        text, _ = self._pending[future]
        error = CancelledError("the executor cancelled it") if future.cancelled() else future.exception()
        if error is None and self._checkpoint:
            self._checkpoint.keep(text.content, future.result())
        self._record(text, future.result() if error is None else Failure(error))
        del self._pending[future]

    def _record(self, text: ProblemText, outcome: Outcome) -> None:
        self._outcomes[text] = outcome
        self.bar.advance(self._copies[text], failed=isinstance(outcome, Failure))


def _text_of(source: Source) -> ProblemText | Failure:
    try:
        problem = load(source) if isinstance(source, (str, os.PathLike)) else source
        if not isinstance(problem, Problem):
            raise TypeError(f"expected a model or the path of one, but found {type(source).__name__}")
        return problem._snapshot()
    except (InputError, TypeError) as error:
        return Failure(error)


def _executor_for(executor: Executor | DaskClient | None, workers: int | None) -> Executor:
    if executor is None:
        # Threads do, since a solve releases the GIL. They also need no `if __name__ == "__main__"`.
        count = len(os.sched_getaffinity(0)) if workers is None else whole("workers", workers, least=1)
        return ThreadPoolExecutor(count, "motzkin-sweep")
    if workers is not None:
        raise InputError("workers", "it excludes an executor, which has workers of its own")
    if isinstance(executor, Executor):
        return executor
    if not hasattr(executor, "get_executor"):
        raise TypeError(f"expected an executor or a Dask client, but found {type(executor).__name__}")
    return executor.get_executor(pure=False)


@overload
def sweep(  # type: ignore[overload-overlap]
    models: Mapping[Key, Source],
    *,
    executor: Executor | DaskClient | None = None,
    workers: int | None = None,
    checkpoint: FilePath | None = None,
    progress: bool | None = None,
    **options: Unpack[Options],
) -> dict[Key, Outcome]: ...
@overload
def sweep(
    models: Iterable[Source],
    *,
    executor: Executor | DaskClient | None = None,
    workers: int | None = None,
    checkpoint: FilePath | None = None,
    progress: bool | None = None,
    **options: Unpack[Options],
) -> list[Outcome]: ...
def sweep(
    models: Mapping[Key, Source] | Iterable[Source],
    *,
    executor: Executor | DaskClient | None = None,
    workers: int | None = None,
    checkpoint: FilePath | None = None,
    progress: bool | None = None,
    **options: Unpack[Options],
) -> dict[Key, Outcome] | list[Outcome]:
    """Solves each model or file, and returns the results in their order, or under the keys of a mapping.

    Without an `executor`, `workers` threads solve them, by default one a core. `checkpoint` is a folder that takes each
    result as it arrives, and from which the same call resumes. A model that fails gets a `Failure`, and a warning.
    The progress bar is shown by default in a terminal or a notebook. `options` hold for each solve, with one thread.
    """
    if isinstance(models, (str, os.PathLike, Problem)):
        raise TypeError("expected a list or a mapping of models, but found a single one")
    settled(options)  # a misspelt option is one error, and not a failure of every model
    options = {"threads": 1, **options}
    folder = None if checkpoint is None else Checkpoint(checkpoint, options)
    pool = _executor_for(executor, workers)
    keys = list(models) if isinstance(models, Mapping) else None
    # The text is taken at once, since a generator may hand out one model again and again, changed in between.
    texts = [_text_of(source) for source in (models.values() if isinstance(models, Mapping) else models)]
    work = _Sweep(texts, folder, is_watched() if progress is None else progress)
    try:
        work.run(pool, options)
    except BaseException as error:
        work.stop()
        if isinstance(error, KeyboardInterrupt):
            raise Interrupted(_under(keys, work.outcomes())) from None
        raise
    finally:
        work.bar.close()
        if executor is None:
            pool.shutdown()
    for key, text, outcome in zip(keys or range(len(texts)), texts, work.outcomes(), strict=True):
        if isinstance(text, ProblemText) and isinstance(outcome, Result):
            warn_caller(f"model {key!r}: {sentence}" for sentence in text.notes.new_warnings(outcome.warnings))
    _warn_of_failures(keys or range(len(texts)), work.outcomes())
    return _under(keys, work.outcomes())


def _under(keys: list[Key] | None, outcomes: list[Outcome]) -> dict[Key, Outcome] | list[Outcome]:
    return outcomes if keys is None else dict(zip(keys, outcomes, strict=True))


def _warn_of_failures(keys: Iterable[object], outcomes: list[Outcome]) -> None:
    failed = [(key, outcome) for key, outcome in zip(keys, outcomes, strict=True) if isinstance(outcome, Failure)]
    if failed:
        key, first = failed[0]
        warnings.warn(f"{len(failed)} of {len(outcomes)} models failed; first {key!r}: {first.message}", stacklevel=3)
