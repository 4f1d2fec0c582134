"""Made-up work, which leaves a worker with the kernels, filters and modules that real work will need."""

import numpy as np

from ..samples import pack_samples
from ..settings.known import resolve_settings
from .measure import measure_record
from .udf import all_udfs


def rehearse() -> None:
    """On NIED's commonest record, of two minutes at 100 Hz."""
    packed = pack_samples((1000 * np.sin(np.arange(12_000) ** 2)).astype(np.int32))
    sensors = ("surface", "borehole")
    channel = {"quantity": "acceleration", "start_s": 0.0, "sampling_rate_hz": 100.0, "scale": 1.0, "packed": packed}
    channels = [channel | {"sensor": sensor, "component": axis} for sensor in sensors for axis in ("ns", "ew", "ud")]
    measure_record(resolve_settings({}), channels, None, None, None)
    list(all_udfs())
