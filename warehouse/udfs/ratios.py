"""A record's spectral ratios, its station's weak-motion reference, and the one against the other."""

import numpy as np

from ...analysis.arrays import Floats
from ...analysis.dnl import degree_of_nonlinearity, weak_motion_reference
from ...analysis.grids import PARZEN_HZ, within
from ...analysis.resonance import resonances
from ...analysis.weak_scatter import Standing, left_out_dnl, standing_of_member, standing_of_outsider
from ..settings.kinds import Settings
from .udf import Row, Udf, doubles, struct

_STEP_HZ = float(PARZEN_HZ[1] - PARZEN_HZ[0])
_RATIOS = {
    "hv": ("surface horizontal", "surface vertical"),
    "sb_h": ("surface horizontal", "borehole horizontal"),
    "sb_v": ("surface vertical", "borehole vertical"),
}


def s_window_ratios(settings: Settings, spectra: list[Row | None]) -> list[Row]:
    """The ratios that a record's sensors give, each with its spectra's lowest signal-to-noise ratio in the band."""
    band = within(PARZEN_HZ, *settings["dnl.band_hz"])
    motions = {}
    for row in filter(None, spectra):
        if row["ns"] is not None and row["ew"] is not None:
            motions[f"{row['sensor']} horizontal"] = np.sqrt(row["ns"] ** 2 + row["ew"] ** 2), row["noise_horizontal"]
        if row["ud"] is not None:
            motions[f"{row['sensor']} vertical"] = row["ud"], row["noise_ud"]
    rows = []
    for ratio, names in _RATIOS.items():
        if len(pair := [motions[name] for name in names if name in motions]) == 2:
            curve = _divided(pair[0][0], pair[1][0])
            snrs = [_divided(signal[band], noise[band]) for signal, noise in pair if noise is not None]
            min_snr = np.fmin.reduce(snrs, axis=None, initial=np.nan)
            rows.append(
                {"ratio": ratio, "curve": curve, "covers_band": not np.isnan(curve[band]).any(), "min_snr": min_snr}
            )
    return rows


def _divided(above: Floats, below: Floats) -> Floats:
    """NaN where an amplitude is missing or zero."""
    return np.where(above > 0, above, np.nan) / np.where(below > 0, below, np.nan)


def average_ratios(settings: Settings, ratios: list[Floats]) -> Row:
    """The geometric mean of ratios on the Parzen grid, its deviation and resonances, and each one's left-out DNL.

    The resonances are this curve's, however it scatters; `sites` takes those of `find_resonances`.
    """
    mean, deviation = weak_motion_reference(np.stack(ratios))
    band = within(PARZEN_HZ, *settings["dnl.band_hz"])
    peaks = resonances(
        PARZEN_HZ[band], mean[band], settings["resonance.min_amplitude"], settings["resonance.min_prominence"]
    )
    dnls = [degree_of_nonlinearity(ratio[band], mean[band], _STEP_HZ) for ratio in ratios]
    row: Row = {
        "mean_ratio": mean.astype(np.float32),
        "log10_deviation": deviation.astype(np.float32),
        "left_out_dnls": np.array([left_out_dnl(dnl, len(ratios)) for dnl in dnls]),
    }
    if peaks:
        row["f_first_hz"], row["first_amplitude"] = peaks[0]
        row["f_predominant_hz"], row["predominant_amplitude"] = max(peaks, key=lambda peak: peak.amplitude)
    return row


def compare_ratios(settings: Settings, ratio: Floats, weak_ratio: Floats) -> Row | None:
    """The DNL of a ratio on the Parzen grid, and where in the band it and the reference are highest."""
    band = within(PARZEN_HZ, *settings["dnl.band_hz"])
    f_hz, ratio, weak_ratio = PARZEN_HZ[band], ratio[band], weak_ratio[band]
    if not (len(f_hz) and (ratio > 0).all() and (weak_ratio > 0).all()):
        return None
    return {
        "dnl": degree_of_nonlinearity(ratio, weak_ratio, _STEP_HZ),
        "f_weak_hz": f_hz[weak_ratio.argmax()],
        "f_strong_hz": f_hz[ratio.argmax()],
    }


def rank_dnl(settings: Settings, dnl: float | None, left_out_dnls: Floats, position: int | None) -> Row | None:
    """A DNL's standing among the weak motions' left-out DNLs. `position`, from 1, is its own if it is one of them."""
    if dnl is None:
        return None
    if position is None:
        return {"left_out_dnl": dnl, **standing_of_outsider(dnl, left_out_dnls)._asdict()}
    return {"left_out_dnl": left_out_dnls[position - 1], **standing_of_member(left_out_dnls, position - 1)._asdict()}


_PEAKS = doubles("f_first_hz", "first_amplitude", "f_predominant_hz", "predominant_amplitude")
_REFERENCE = struct(mean_ratio="float[]", log10_deviation="float[]", left_out_dnls="double[]", **_PEAKS)
_SENSOR = struct(sensor="varchar", **dict.fromkeys(("ns", "ew", "ud", "noise_horizontal", "noise_ud"), "float[]"))
_RATIO = struct(ratio="varchar", curve="float[]", covers_band="boolean", min_snr="double")
UDFS = [
    Udf(s_window_ratios, [f"{_SENSOR}[]"], f"{_RATIO}[]", rows_per_task=512),
    Udf(average_ratios, ["float[][]"], _REFERENCE, rows_per_task=64),
    Udf(
        compare_ratios, ["float[]", "float[]"], struct(**doubles("dnl", "f_weak_hz", "f_strong_hz")), rows_per_task=1024
    ),
    Udf(
        rank_dnl,
        ["double", "double[]", "integer"],
        struct(**doubles("left_out_dnl", *Standing._fields)),
        rows_per_task=1024,
    ),
]
