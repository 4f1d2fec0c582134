-- Matches each earthquake to at most one entry of each catalog, on minute, place, magnitude and arrivals together.
-- only if: from loaded.catalog_events
insert into catalog_matches by name
with entries as (
    select distinct catalog, origin_time, latitude_deg, longitude_deg, depth_km, mj, mw, other_magnitude, event_type
    from loaded.catalog_events
),

-- Headers drop the seconds or carry the next minute, and agencies differ by a few seconds.
minutes as (
    select distinct entry, date_trunc('minute', entry.origin_time + to_seconds(slack_s)) as origin_minute
    from entries as entry, (values (-3), (0), (60)) as slacks (slack_s)
    union
    -- A centroid's time is up to half the rupture's length after the origin, so arrivals cannot test it.
    select entry, date_trunc('minute', entry.origin_time - to_seconds(least(3 + 10 ** (0.5 * entry.mw - 2.5), 60)))
    from entries as entry
    where entry.catalog = 'centroid'
),

gaps as (
    select
        event_id,
        entry,
        header.latitude_deg is not null as is_located,
        date_trunc('minute', entry.origin_time) = origin_minute as in_minute,
        distance_km(header.latitude_deg, header.longitude_deg, entry.latitude_deg, entry.longitude_deg) as gap_km,
        coalesce(abs(header.mj - coalesce(entry.mj, entry.mw)), 0) as magnitude_gap,
        coalesce(abs(header.depth_km - entry.depth_km), 0) as depth_gap_km
    from header_events as header
    join minutes using (origin_minute)
    where not minute_is_guess
),

candidates as (
    select *, gap_km / 10 + depth_gap_km / 20 + magnitude_gap / 0.2 as header_misfit
    from gaps
    where case
        when is_located then gap_km <= setting_number('catalog.max_distance_km')
            and magnitude_gap <= setting_number('catalog.max_magnitude_gap') + 1e-9
        when entry.catalog = 'centroid' then false
        else coalesce(entry.mj, entry.mw, entry.other_magnitude) >= 2.5  -- large enough to trigger a record
    end
),

-- Picks depend on no catalog. A new record has none yet, which is why this step runs again after measuring.
arrivals as (
    select
        event_id,
        p_onset_s is not null as is_p,
        epoch(min(start_time)) + coalesce(p_onset_s, s_onset_s) as arrival_s,
        coalesce(min(station_latitude_deg), any_value(known.latitude_deg)) as latitude_deg,
        coalesce(min(station_longitude_deg), any_value(known.longitude_deg)) as longitude_deg
    from record_copies
    semi join candidates using (event_id)
    join computed.picks using (record_id)
    left join staging.stations as known using (station)
    where is_used and s_onset_s is not null
    group by record_id, event_id, p_onset_s, s_onset_s
    qualify is_p or not bool_or(is_p) over (partition by event_id)
),

paths as (
    select
        event_id,
        entry,
        is_p,
        arrival_s - epoch(entry.origin_time) as travel_s,
        sqrt(
            distance_km(latitude_deg, longitude_deg, entry.latitude_deg, entry.longitude_deg) ** 2
            + coalesce(entry.depth_km, 10) ** 2
        ) as hypocentral_km
    from candidates
    join arrivals using (event_id)
    where entry.catalog != 'centroid'
),

travels as (
    select *, usual_p_travel_s(hypocentral_km) + if(is_p, 0, usual_s_minus_p_s(hypocentral_km)) as usual_s from paths
),

timings as (
    select
        event_id,
        entry,
        median(travel_s) as travel_s,
        min(hypocentral_km) as nearest_km,
        median(travel_s - usual_s) as arrival_gap_s,
        -- 1 is as much as the model, the pick and the catalog can be off together.
        median(abs(travel_s - usual_s) / (6 + 0.2 * usual_s)) as arrival_misfit
    from travels
    group by event_id, entry
),

timed as (
    select *, arrival_misfit <= 1 as arrivals_agree from candidates left join timings using (event_id, entry)
),

scored as (
    -- Against the arrivals, an entry must all but repeat the header: the picks may be of another earthquake.
    select
        event_id, entry, arrival_gap_s, arrivals_agree,
        header_misfit + 5 * least(coalesce(arrival_misfit, 0), 1) + (not in_minute)::int as misfit
    from timed
    where is_located and (arrivals_agree is not false or header_misfit < 1)
    union all
    -- Without a hypocentre, take the entry that arrives in time and should shake the station most.
    select
        event_id, entry, arrival_gap_s, arrivals_agree,
        100 + arrival_misfit - coalesce(entry.mj, entry.mw, entry.other_magnitude)
            + 1.7 * log10(greatest(nearest_km, 1)) as misfit
    from timed
    where not is_located and arrivals_agree and misfit < 101.5
    union all
    -- With only a minute to go by, it must hold just one entry; or none, and the minute before just one.
    select event_id, entry, null, null, 1e3 + (not in_minute)::int
    from timed
    where not is_located and arrivals_agree is null and coalesce(travel_s, 0) between -3 and 120
    window alike as (partition by event_id, entry.catalog)
    qualify count(*) filter (in_minute) over alike = in_minute::int and (in_minute or count(*) over alike = 1)
),

-- Each entry goes to the earthquake that it fits best, so that no two share one.
claimed as (from scored qualify row_number() over (partition by entry order by misfit, event_id) = 1)

select event_id, unnest(entry), arrival_gap_s, arrivals_agree
from claimed
qualify row_number() over (partition by event_id, entry.catalog order by misfit, entry) = 1;
