"""Starting further Python processes so that neither Ctrl-C nor the user's own scripts can trip them."""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress


@contextmanager
def starting_python(*start_trackers: Callable[[], object]) -> Iterator[None]:
    """Processes begun within it never hear Ctrl-C, and do not take a `random.py` in the working folder for Python's.

    Resource trackers come first, because starting one lets the signal through again.
    """
    with ExitStack() as undo:
        if "PYTHONSAFEPATH" not in os.environ:
            os.environ["PYTHONSAFEPATH"] = "1"
            undo.callback(os.environ.pop, "PYTHONSAFEPATH", None)
        if os.name == "posix":
            from multiprocessing import resource_tracker

            for start in (resource_tracker.ensure_running, *start_trackers):
                start()
            blocked = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
            undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, blocked)
        yield


def start_fork_server(preload: list[str]) -> bool:
    """Unless it runs already. False where it cannot, as when the temporary folder's path is too long for a socket."""
    from multiprocessing import forkserver

    forkserver.set_forkserver_preload(preload)
    try:
        with starting_python():
            forkserver.ensure_running()
    except OSError:
        return False
    return True


def stop_fork_server() -> None:
    """It would end by itself only after its imports, and until then keep a pipe from the command open."""
    with suppress(KeyError, AttributeError, TypeError, OSError):  # there is none, or Python no longer tells
        os.kill(sys.modules["multiprocessing.forkserver"]._forkserver._forkserver_pid, signal.SIGKILL)
