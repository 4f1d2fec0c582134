-- The one row holds the settings of the kappa0 regressions.
select
    json_extract_string(setting['kappa0.band'], '$') = 'auto' as uses_auto_band,
    setting['kappa0.confidence']::double as confidence,
    setting['kappa0.stress_drop_factor']::double as stress_drop_factor,
    setting['kappa0.min_records']::double as min_records,
    setting['kappa0.min_group_records']::double as min_group_records,
    setting['kappa0.min_distance_range_km']::double as min_distance_range_km,
    setting['kappa0.max_error_s']::double as max_error_s
from staging.settings_map
