"""Imported, for its effect alone, by the process that validates a run's suites.

Great Expectations imports SQLAlchemy if it is there, and SciPy's statistics and Altair for expectations that few use.
They take half of its import. This process is ours alone, so it does without the one and waits with the others. Of the
rest, a third goes to Pydantic, which copies every inherited field of 370 classes to its full depth.
"""

import gc
import sys
import threading
from contextlib import suppress
from copy import copy
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import Any


class _Deferred(ModuleType):
    """Stands in for a module until something is asked of it."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if sys.modules.get(self.__name__) is self:
            del sys.modules[self.__name__]
        return getattr(import_module(self.__name__), name)


def _copy_field(field: Any, memo: object) -> Any:
    """Only as deep as a subclass alters it."""
    own = copy(field)
    own.field_info, own.class_validators = copy(field.field_info), dict(field.class_validators)
    return own


def _import_validation() -> None:
    import scipy

    fields: Any = import_module("pydantic.v1.fields")
    modules: dict[str, Any] = sys.modules
    modules.setdefault("sqlalchemy", None)
    modules.setdefault("altair", _Deferred("altair"))
    scipy.stats = modules.setdefault("scipy.stats", _Deferred("scipy.stats"))
    fields.ModelField.__deepcopy__ = _copy_field
    from . import validation

    del fields.ModelField.__deepcopy__
    with suppress(AttributeError):  # each expectation spells out its own name hundreds of times
        validation.kinds.camel_to_snake = cache(validation.kinds.camel_to_snake)
    # Its default is a semaphore, which Python reports as leaked when this process is stopped.
    import_module("tqdm").tqdm.set_lock(threading.RLock())


gc.disable()  # the imports make many objects and no garbage
_import_validation()
gc.freeze()
gc.enable()
