-- Each record with its path from the source.
create or replace temp table new_records as
with assembled as (
    select
        record_id,
        station,
        event_id,
        format,
        min(start_time) as start_time,
        bool_or(sensor = 'borehole') as has_borehole,
        min(station_latitude_deg) as header_latitude_deg,
        min(station_longitude_deg) as header_longitude_deg,
        max(sample_id) as last_sample_id,
        md5(string_agg(
            concat_ws(
                ' ', sensor, component, start_time, sampling_rate_hz, scale, quantity, samples_hash,
                azimuth_deg, dip_deg, md5(response::varchar)
            )
            order by sensor, component, start_time
        )) as samples_fingerprint
    from record_copies
    where is_used
    group by record_id, station, event_id, format
),

-- Stations have moved, so a record's own header comes first.
paths as (
    select
        assembled.* exclude (header_latitude_deg, header_longitude_deg),
        coalesce(header_latitude_deg, known.latitude_deg) as station_latitude_deg,
        coalesce(header_longitude_deg, known.longitude_deg) as station_longitude_deg,
        events.latitude_deg as event_latitude_deg,
        events.longitude_deg as event_longitude_deg,
        distance_km(events.latitude_deg, events.longitude_deg, station_latitude_deg, station_longitude_deg)
            as epicentral_km,
        events.depth_km,
        -- From headers alone, so that a catalog which arrives later does not make the picks stale.
        case when not is_from_catalog then sqrt(
            distance_km(header.latitude_deg, header.longitude_deg, header_latitude_deg, header_longitude_deg) ** 2
            + header.depth_km ** 2
        ) end as header_hypocentral_km
    from assembled
    join computed.events using (event_id)
    join header_events as header using (event_id)
    left join staging.stations as known using (station)
),

crossings as (
    select
        record_id,
        bool_or(
            is_left_of(event_longitude_deg, event_latitude_deg, x1, y1, x2, y2)
            != is_left_of(station_longitude_deg, station_latitude_deg, x1, y1, x2, y2)
            and is_left_of(x1, y1, event_longitude_deg, event_latitude_deg, station_longitude_deg, station_latitude_deg)
            != is_left_of(x2, y2, event_longitude_deg, event_latitude_deg, station_longitude_deg, station_latitude_deg)
        ) as crosses_front
    from paths, staging.front_segments
    group by record_id
),

-- A place takes its side from the nearest stretch of the front.
stretches as (
    select
        *,
        cos(radians(y)) ** 2 as x_weight,
        greatest(0, least(1,
            (x_weight * (x - x1) * (x2 - x1) + (y - y1) * (y2 - y1)) / (x_weight * (x2 - x1) ** 2 + (y2 - y1) ** 2)
        )) as along,
        x_weight * (x1 + along * (x2 - x1) - x) ** 2 + (y1 + along * (y2 - y1) - y) ** 2 as squared_gap
    from (select distinct station_longitude_deg as x, station_latitude_deg as y from paths), staging.front_segments
),

sides as (
    select
        x as station_longitude_deg,
        y as station_latitude_deg,
        if(first(is_left_of(x, y, x1, y1, x2, y2) order by squared_gap, x1, y1), 'back-arc', 'fore-arc') as arc_side
    from stretches
    group by x, y
)

select
    paths.* exclude (event_latitude_deg, event_longitude_deg, depth_km),
    sqrt(epicentral_km ** 2 + depth_km ** 2) as hypocentral_km,
    crosses_front,
    arc_side
from paths
left join crossings using (record_id)
left join sides using (station_longitude_deg, station_latitude_deg)
order by record_id;
