"""Konno-Ohmachi and Parzen smoothing of Fourier amplitudes.

Both windows are (sin x / x)⁴, cut at the first zero, with weights that sum to one.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .arrays import Floats, Integers
from .kernel import kernel


@dataclass(frozen=True)
class Smoother:
    """A banded matrix from FFT bins to centre frequencies; making one costs far more than applying it."""

    first_bins: NDArray[np.int64]
    offsets: NDArray[np.int64]  # centre i has the weights from offsets[i] to offsets[i + 1]
    weights: Floats
    beyond_nyquist: NDArray[np.bool_]

    def __call__(self, amplitudes: Floats) -> Floats:
        """Smooth each row. Centres that the sampling rate cannot reach are NaN."""
        rows = np.ascontiguousarray(amplitudes, np.float32)
        smoothed = np.empty((len(rows), len(self.first_bins)), np.float32)
        _multiply_banded(smoothed, rows, self.first_bins, self.offsets, self.weights)
        np.copyto(smoothed, np.nan, where=self.beyond_nyquist)
        return smoothed


def konno_ohmachi(n_fft: int, rate_hz: float, centres_hz: Floats, b: float = 40.0) -> Smoother:
    """x = b log₁₀(f / fc). Konno & Ohmachi (1998)."""
    reach = 10 ** (np.pi / b)
    return _smoother(n_fft, rate_hz, centres_hz, centres_hz / reach, centres_hz * reach, lambda f: b * np.log10(f))


def parzen(n_fft: int, rate_hz: float, centres_hz: Floats, band_hz: float = 0.4) -> Smoother:
    """x = π u (f − fc) / 2, with u = 280 / (151 band). This spectral window is not SciPy's `parzen` taper."""
    u_s = 280 / (151 * band_hz)
    return _smoother(
        n_fft, rate_hz, centres_hz, centres_hz - 2 / u_s, centres_hz + 2 / u_s, lambda f: np.pi * u_s * f / 2
    )


def _smoother(
    n_fft: int,
    rate_hz: float,
    centres_hz: Floats,
    low_hz: Floats,
    high_hz: Floats,
    place_of: Callable[[Floats], Floats],
) -> Smoother:
    """x is the place of a frequency less that of the centre."""
    step_hz = rate_hz / n_fft
    # A window narrower than the frequency step still takes the nearest bin.
    nearest = np.rint(centres_hz / step_hz)
    first = np.minimum(np.ceil(low_hz / step_hz), nearest).clip(1, n_fft // 2).astype(np.int64)
    last = np.maximum(np.floor(high_hz / step_hz), nearest).clip(1, n_fft // 2).astype(np.int64)
    widths = last - first + 1
    offsets = np.concatenate([[0], np.cumsum(widths)])
    places, x = place_of(np.arange(1, n_fft // 2 + 1) * step_hz), np.empty(offsets[-1], np.float32)
    for offset, low, high, centre in zip(offsets[:-1], first - 1, last, place_of(centres_hz), strict=True):
        np.subtract(places[low:high], centre, out=x[offset : offset + high - low], casting="same_kind")
    x[x == 0] = 1e-20  # where sin x / x is 1
    weights = np.sin(x)
    weights /= x
    weights *= weights
    weights *= weights
    weights += np.float32(1e-30)
    weights /= np.repeat(np.add.reduceat(weights, offsets[:-1]), widths)
    return Smoother(first, offsets, weights, centres_hz >= rate_hz / 2)


@kernel
def _multiply_banded(smoothed: Floats, rows: Floats, first_bins: Integers, offsets: Integers, weights: Floats) -> None:
    """Three rows at a time, since fetching the weights is most of the work."""
    for a in range(0, len(rows), 3):
        b, c = min(a + 1, len(rows) - 1), min(a + 2, len(rows) - 1)
        for centre in range(len(first_bins)):
            # Unsigned indices spare numba's test for negative ones, which would keep the loop from being vectorised.
            first_bin, offset = np.uint64(first_bins[centre]), np.uint64(offsets[centre])
            sum_a = sum_b = sum_c = np.float32(0)
            for i in range(np.uint64(offsets[centre + 1] - offsets[centre])):
                sum_a += weights[offset + i] * rows[a, first_bin + i]
                sum_b += weights[offset + i] * rows[b, first_bin + i]
                sum_c += weights[offset + i] * rows[c, first_bin + i]
            smoothed[a, centre], smoothed[b, centre], smoothed[c, centre] = sum_a, sum_b, sum_c
