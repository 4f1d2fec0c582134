"""Ctrl-C ends any command at once, and without a traceback."""

import _thread
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from ..interrupting import stopping_queries


@contextmanager
def quiet_on_ctrl_c() -> Iterator[None]:
    """The signal itself is noted, because DuckDB and other libraries turn it into errors of their own."""
    is_interrupted = False

    def interrupt(*_: object) -> None:
        nonlocal is_interrupted
        is_interrupted = True
        raise KeyboardInterrupt

    def interrupt_again(lost: "sys.UnraisableHookArgs") -> None:
        """Python drops an exception that is raised within a finalizer, as during any import."""
        if lost.exc_type is KeyboardInterrupt:
            threading.Timer(0.01, _thread.interrupt_main).start()
        else:
            earlier_hook(lost)

    earlier_hook, sys.unraisablehook = sys.unraisablehook, interrupt_again
    earlier_handler = signal.signal(signal.SIGINT, interrupt)
    try:
        with stopping_queries():
            yield
    except BaseException as error:
        if not is_interrupted or (isinstance(error, SystemExit) and not error.code):
            raise
        signal.signal(signal.SIGINT, earlier_handler := signal.SIG_IGN)  # a second one would cut the clean-up short
        print("Interrupted. What was finished is saved.", file=sys.stderr)
        sys.exit(130)
    finally:
        sys.unraisablehook = earlier_hook
        signal.signal(signal.SIGINT, earlier_handler)
