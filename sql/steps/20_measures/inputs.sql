-- One row is a record, in the order in which samples are stored, so that a batch reads one stretch of them.
select
    record_id,
    concat_ws(' ', samples_fingerprint, round(header_hypocentral_km, 3), 'P', p_onset_s, 'S', s_onset_s),
    round(header_hypocentral_km, 3) as hypocentral_km,
    p_onset_s,
    s_onset_s,
    1 + has_borehole::integer as n_sensors
from computed.records
left join staging.user_picks using (record_id)
order by last_sample_id
