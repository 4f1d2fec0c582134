-- The one row holds the settings that select records and place the band for kappa.
with given as (
    select
        try_cast(setting['kappa.f1_hz'] as double) as given_f1_hz,
        setting['kappa.min_f1_hz']::double as min_f1_hz,
        setting['kappa.min_blind_f1_hz']::double as min_blind_f1_hz,
        setting['kappa.f2_hz']::double as f2_hz,
        setting['kappa.min_width_hz']::double as min_width_hz,
        setting['kappa.clearance']::double as clearance,
        setting['kappa.stress_drop_mpa']::double as stress_drop_mpa,
        setting['kappa.source_vs_kms']::double as source_vs_kms,
        setting['kappa.max_distance_km']::double as max_distance_km,
        setting['kappa.max_depth_km']::double as max_depth_km,
        setting['kappa.min_snr']::double as least_snr,
        setting['kappa.band_sensitive_cov']::double as sensitive_cov,
        setting['kappa.snr_in_fitted_band']::boolean as snr_in_fitted_band,
        setting['kappa.keep_resonant_stations']::boolean as keep_resonant_stations,
        setting['kappa.exclude_front_crossing']::boolean as exclude_front_crossing
    from staging.settings_map
)

select *, greatest(given_f1_hz, f2_hz - min_width_hz) as highest_f1_hz from given
