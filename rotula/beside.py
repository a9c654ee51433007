"""Work done beside the main process, on a second core, where that is cheap and safe.

That is in a forked copy of the `rotula` command on Linux. On Windows and macOS, in a program that imports rotula, and
on one core, the same work is done afterwards by the process itself.
"""

import contextlib
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from typing import TypeVar

Made = TypeVar("Made")

_owner: int | None = None  # the process that may fork


def allow() -> None:
    """Only the command calls this: another program may have state that a fork would copy or deadlock."""
    global _owner
    _owner = os.getpid()


def is_possible() -> bool:
    if sys.platform != "linux" or _owner != os.getpid():
        return False
    return len(os.sched_getaffinity(0)) > 1 and threading.active_count() == 1


@contextlib.contextmanager
def started(work: Callable[[], Made], *, worthwhile: bool = True) -> Iterator[Callable[[], Made]]:
    """Yield a function that gives the work's result. The work must write nothing, for it may be done twice.

    Should the copy fail in any way, the work is done here, where its error is raised as usual.
    """
    forked = None
    with contextlib.suppress(OSError):  # out of memory or of processes
        forked = _fork(work) if worthwhile and is_possible() else None
    if forked is None:
        yield work
        return
    child, pipe = forked
    with os.fdopen(pipe, "rb") as answers:

        def result() -> Made:
            try:
                made: Made = pickle.load(answers)
            except (EOFError, pickle.UnpicklingError):
                return work()
            return made

        try:
            yield result
        finally:
            # Neither is there to be found, if whatever started rotula had it ignore its children's ends.
            with contextlib.suppress(ProcessLookupError, ChildProcessError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)


def _fork(work: Callable[[], object]) -> tuple[int, int]:
    """The copy, and the pipe on which it answers."""
    reading, writing = os.pipe()
    try:
        if child := os.fork():
            return child, reading
        try:
            os.close(reading)
            with os.fdopen(writing, "wb") as answers:
                pickle.dump(work(), answers, pickle.HIGHEST_PROTOCOL)
        finally:
            os._exit(0)  # with none of the main process's buffers flushed, or its handlers run
    except OSError:
        os.close(reading)
        raise
    finally:
        os.close(writing)
