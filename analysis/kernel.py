"""The decorator for compiled inner loops. Their input must be finite.

Write them as plain loops that fill arrays which the caller made. Array expressions take seconds to compile, and a
kernel that uses NumPy's reductions has numba import SciPy whenever it is loaded. A kernel calls only those of its
own file, since the cache is renewed file by file.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from threading import Lock
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_waiting: list[Callable[..., Any]] = []
_dispatchers: list[Any] = []
_lock = Lock()


def kernel(function: Function) -> Function:
    """Compile a module-level function with numba, which is slow to import and so waits for the first call."""
    _waiting.append(function)

    @wraps(function)
    def stand_in(*arguments: Any) -> Any:
        _hand_to_numba()
        return function.__globals__[function.__name__](*arguments)

    return cast(Function, stand_in)


def has_compiled() -> bool:
    """Whether this process has found a kernel missing from the cache, as on the first run after installing."""
    return any(dispatcher.stats.cache_misses for dispatcher in _dispatchers)


def _hand_to_numba() -> None:
    """Replace every stand-in in its own module, where other kernels look for it."""
    from numba import njit

    with _lock:
        while _waiting:
            function = _waiting[-1]  # it waits on if this fails, or its stand-in would call itself for ever
            compiled = njit(nogil=True, fastmath=True, error_model="numpy", no_cfunc_wrapper=True)(function)
            with suppress(RuntimeError, OSError):  # no folder can be written
                compiled.enable_caching()
                compiled._cache = _OptionalCache(compiled._cache)
            function.__globals__[function.__name__] = compiled
            _dispatchers.append(compiled)
            _waiting.pop()


class _OptionalCache:
    """Numba's cache, which only saves time: where the disk is full or an entry damaged, the kernel is compiled."""

    def __init__(self, cache: Any) -> None:
        self._cache = cache

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba's own method first readies the whole compiler, which is most of its start. Loading needs only the
        # runtime. Should a later numba need more, the public method is still there.
        with suppress(Exception):
            from numba.core.runtime import rtsys

            rtsys.initialize(context)
            if (compiled := self._cache._load_overload(signature, context)) is not None:
                return compiled
        try:
            return self._cache.load_overload(signature, context)
        except Exception:  # unpickling raises every kind
            with suppress(OSError):
                self._cache.flush()
            return None

    def save_overload(self, *arguments: Any) -> None:
        with suppress(Exception):
            self._cache.save_overload(*arguments)
