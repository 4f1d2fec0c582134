"""Imported, for its effect alone, by a run's workers or the process from which they are forked.

Starting numba and loading the kernels takes most of a second, in which the writer has other things to do.
"""

import gc

gc.disable()  # the imports make many objects and no garbage


def _load_kernels() -> None:
    import loky.process_executor  # noqa: F401

    from ..analysis.kernel import has_compiled
    from . import reading  # noqa: F401
    from .readers import detect  # noqa: F401
    from .readers.records.counts import parse_counts

    parse_counts(b"0", 0, 1)
    # The kernels that measure are loaded once the files are read, but better compiled here than by every worker.
    if has_compiled():
        from ..warehouse.udfs.rehearsal import rehearse

        rehearse()


_load_kernels()
gc.freeze()
gc.enable()
