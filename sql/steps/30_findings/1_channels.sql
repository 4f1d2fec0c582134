insert into computed.findings by name from computed.assembly_findings semi join batch using (record_id);

create or replace temp table limits as
select
    setting['quality.header_peak_share']::double as header_peak_share,
    setting['quality.header_length_share']::double as header_length_share,
    setting['quality.max_peak_gal']::double as max_peak_gal,
    setting['quality.clipping_samples']::double as clipping_samples,
    setting['quality.spike_sharpness']::double as least_sharpness,
    setting['quality.flat_s']::double as least_flat_s,
    setting['quality.baseline_step_share']::double as step_share,
    setting['quality.dead_channel_share']::double as dead_channel_share,
    setting['quality.dead_sensor_share']::double as dead_sensor_share,
    setting['quality.swapped_ratio']::double as swapped_ratio,
    setting['quality.other_event_share']::double as other_event_share,
    setting['spectra.s_window_s']::double as window_s
from staging.settings_map;

-- One row is a channel in use, with its header, its measures and its record's picks.
create or replace temp table examined as
with joined as (
    select
        record_id,
        sensor,
        component,
        any_value(format) as format,
        any_value(sampling_rate_hz) as rate_hz,
        min(start_s) as first_s,
        max(start_s + n_samples / sampling_rate_hz) - first_s as duration_s,
        max(header_duration_s) as header_duration_s,
        max(header_peak_gal) as header_peak_gal,
        max(sensor_elevation_m) as sensor_elevation_m,
        max(abs(scale)) filter (is_counts and quantity = 'velocity') as count_cms
    from staging.used_channels
    semi join batch using (record_id)
    group by record_id, sensor, component
)

select
    health.*,
    format,
    rate_hz as sampling_rate_hz,
    first_s as start_s,
    duration_s,
    count_cms,
    header_duration_s,
    header_peak_gal,
    sensor_elevation_m,
    p_onset_s,
    s_onset_s,
    window_start_s,
    (spike_sharpness >= least_sharpness and spike_gal >= 0.1 * peak_gal) is true as has_spike,
    -- A spike would make its channel a false standard for the others.
    case when not has_spike and peak_gal > 0 then shaking_gal end as sound_shaking_gal
from computed.channel_health as health
join joined using (record_id, sensor, component)
left join computed.picks using (record_id)
cross join limits;
