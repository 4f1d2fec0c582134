-- A record is what one station has of one earthquake. Of several copies of a channel, one is used.
create or replace temp table record_copies as
with copies as (
    select
        channel_id, path, format, station, sensor, component, start_time, sampling_rate_hz, n_samples, samples_hash,
        scale, quantity, azimuth_deg, dip_deg, response, corrected_time, station_latitude_deg, station_longitude_deg,
        sensor_id,
        event_id,
        name_minute,
        is_named_for_start,
        set_aside is null as is_usable,
        header_id is not distinct from speaker_id as speaks,
        is_current
    from staging.described_channels
    join (select file_id, is_current from loaded.files) using (file_id)
    join channel_speakers using (channel_id)
    join header_events using (origin_minute, speaker_id)
    join (select channel_id, header_id, name_minute, is_named_for_start from header_channels) using (channel_id)
),

-- A record is not mixed from formats: it takes the one with most horizontals, and then the rawest.
formats as (
    select
        station,
        event_id,
        format,
        min(start_time) as record_start_time,
        coalesce(min(name_minute) filter (not is_named_for_start), min(name_minute)) as record_minute
    from copies
    where is_usable
    group by station, event_id, format
    qualify row_number() over (
        partition by station, event_id
        order by count(distinct sensor || component) filter (component != 'ud') desc,
            list_position(
                ['nied_ascii', 'nied_binary', 'nied_csv', 'jma_csv', 'obspy', 'peer_at2', 'columns'], format
            )
    ) = 1
),

named as (
    select
        station,
        event_id,
        format as used_format,
        station || strftime(record_minute + interval 9 hours, '%y%m%d%H%M') || coalesce('-' || nullif(
            row_number() over (partition by station, record_minute order by record_start_time, event_id), 1
        ), '') as record_id
    from formats
),

-- A window over the wide rows below would take far longer.
best_copies as (
    select first(
        channel_id
        order by is_usable desc, n_samples desc, speaks desc, corrected_time desc nulls last, is_current desc,
            start_time, samples_hash, scale, path
    )
    from copies
    group by station, event_id, format, sensor, component
)

select
    copies.*,
    record_id,
    sample_id,
    is_usable and format = used_format and case
        when format = 'obspy' and chosen.channel_ids is not null then list_contains(chosen.channel_ids, channel_id)
        else channel_id in (from best_copies)
    end as is_used
from copies
join named using (station, event_id)
join loaded.samples using (samples_hash)
left join chosen_channels as chosen using (station, event_id, sensor);
