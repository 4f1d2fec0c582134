"""Having memory allocators reuse what is freed. Handed back to the system, it is faulted in again for the next batch.

These settings hold for a whole process, so only the command and the workers make them.
"""

import os
import sys
from functools import cache

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8


def reuse_in_writer() -> None:
    """Before DuckDB and Arrow are imported. Batches pass from thread to thread, which so share one arena."""
    os.environ.setdefault("DUCKDB_JE_MALLOC_CONF", "dirty_decay_ms:10000,narenas:1")
    os.environ.setdefault("MIMALLOC_PURGE_DELAY", "10000")
    _set_glibc(_M_ARENA_MAX, 1)
    reuse_in_worker()


@cache
def reuse_in_worker() -> None:
    """The thresholds that glibc may rise to by itself. Dask holds them so low that measuring takes twice as long."""
    _set_glibc(_M_MMAP_THRESHOLD, 32 * 2**20)
    _set_glibc(_M_TRIM_THRESHOLD, 64 * 2**20)


def _set_glibc(option: int, value: int) -> None:
    import ctypes

    if sys.platform == "linux" and (set_option := getattr(ctypes.CDLL(None), "mallopt", None)):
        set_option(option, value)
