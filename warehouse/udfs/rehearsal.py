"""Made-up work, which leaves a worker with the kernels, filters and modules that real work will need."""

import numpy as np

from ..samples import pack_samples
from ..settings.known import resolve_settings
from .measure import measure_record
from .udf import all_udfs


def measure_noise(n_samples: int, *sensors: str) -> None:
    packed = pack_samples((1000 * np.sin(np.arange(n_samples) ** 2)).astype(np.int32))
    channel = {"quantity": "acceleration", "start_s": 0.0, "sampling_rate_hz": 100.0, "scale": 1.0, "packed": packed}
    channels = [channel | {"sensor": sensor, "component": axis} for sensor in sensors for axis in ("ns", "ew", "ud")]
    measure_record(resolve_settings({}), channels, None, None, None)


def rehearse() -> None:
    """On NIED's commonest record, of two minutes at 100 Hz."""
    measure_noise(12_000, "surface", "borehole")
    list(all_udfs())
