"""Runs one program, and measures it from outside."""

import os
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "RAYON_NUM_THREADS")


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int
    output: str
    errors: str
    timed_out: bool
    processor_seconds: float
    exit_code: int


@dataclass(frozen=True)
class Runner:
    directory: Path
    threads: int
    cap: float

    def once(self, command: Sequence[str | Path], variables: Mapping[str, str] | None = None) -> Run:
        environment = os.environ | dict.fromkeys(THREAD_VARIABLES, str(self.threads)) | dict(variables or {})
        with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
            start = time.perf_counter()
            with subprocess.Popen(
                command, cwd=self.directory, env=environment, stdin=subprocess.DEVNULL, stdout=output, stderr=errors
            ) as child:
                timer = threading.Timer(self.cap, child.kill)
                timer.start()
                try:
                    _, status, usage = os.wait4(child.pid, 0)
                    seconds = time.perf_counter() - start
                    child.returncode = os.waitstatus_to_exitcode(status)
                finally:
                    timer.cancel()
            output.seek(0)
            errors.seek(0)
            texts = [stream.read().decode(errors="replace") for stream in (output, errors)]
        peak, processor = 1024 * usage.ru_maxrss, usage.ru_utime + usage.ru_stime
        return Run(seconds, peak, texts[0], texts[1], seconds >= self.cap, processor, child.returncode)

    def peak_bytes(self, command: Sequence[str | Path]) -> int:
        """A child's peak counts from its parent's, which large results raise. So GNU time stands between if it can."""
        if not shutil.which("time"):
            return self.once(command).peak_bytes
        return 1024 * int(self.once(["time", "-f", "%M", *command]).errors.split()[-1])

    def best(self, command: Sequence[str | Path]) -> Run:
        """The fastest of up to five runs. No further run starts after two seconds."""
        runs = [self.once(command)]
        while len(runs) < 5 and sum(run.seconds for run in runs) < 2:
            runs.append(self.once(command))
        return min(runs, key=lambda run: run.seconds)
