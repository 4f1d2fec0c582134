"""Imported, for its effect alone, by a run's workers or the process from which they are forked.

Importing the readers and starting numba takes over half a second, in which the writer has other things to do.
"""

import gc

gc.disable()  # the imports make many objects and no garbage


def _ready_for_reading() -> None:
    import loky.process_executor  # noqa: F401

    from ..analysis.kernel import has_compiled
    from . import reading  # noqa: F401
    from .readers import detect  # noqa: F401
    from .readers.records.counts import parse_counts

    parse_counts(b"0", 0, 1)
    # `rehearse_on` loads the other kernels later. But if they must be compiled, then once, and not by every worker.
    if has_compiled():
        from ..warehouse.udfs.rehearsal import rehearse

        rehearse()


_ready_for_reading()
gc.freeze()
gc.enable()
