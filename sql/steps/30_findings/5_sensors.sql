-- The set of channels, and the two sensors against each other.
insert into computed.findings by name
with wanted as (
    select record_id, sensor, unnest(['ns', 'ew', 'ud']) as component
    from (select record_id, sensor from examined union select record_id, 'surface' from examined)
)

select *, 'missing_component' as check_name, 'warning' as severity, 'no file has this component' as detail
from wanted
anti join examined using (record_id, sensor, component);

insert into computed.findings by name
select
    record_id,
    'duplicate_channels' as check_name,
    'warning' as severity,
    string_agg(sensor || ' ' || component, ' and ' order by sensor, component) || ' have the same samples' as detail
from staging.used_channels
-- Only for speed: joining texts in order is slow, and few records share samples at all.
semi join (
    select record_id, sample_id from computed.record_channels semi join batch using (record_id) group by all
    having count(*) > 1
) using (record_id, sample_id)
semi join (from examined where peak_gal > 0) using (record_id, sensor, component)
group by record_id, sample_id
having count(distinct (sensor, component)) > 1;

-- The free surface amplifies. Soil that yields can undo that for the horizontals, but not for the vertical.
insert into computed.findings by name
with sensors as (
    select
        record_id,
        sensor,
        max(sound_shaking_gal) filter (component != 'ud') as horizontal_gal,
        max(sound_shaking_gal) filter (component = 'ud') as vertical_gal,
        max(sensor_elevation_m) as elevation_m
    from examined
    group by record_id, sensor
),

pairs as (
    select
        record_id,
        borehole.horizontal_gal / surface.horizontal_gal as horizontal,
        borehole.vertical_gal / surface.vertical_gal as vertical,
        borehole.elevation_m - surface.elevation_m as rise_m
    from (from sensors where sensor = 'surface') as surface
    join (from sensors where sensor = 'borehole') as borehole using (record_id)
)

select
    record_id,
    'swapped_sensors' as check_name,
    if(horizontal >= swapped_ratio and vertical > 1 or horizontal > 1 and rise_m > 0, 'error', 'warning') as severity,
    concat_ws(
        ', and ',
        printf('the borehole shakes %.2g times as much as the surface', horizontal),
        case when rise_m > 0 then printf('the headers put the borehole sensor %g m above the other', rise_m) end
    ) as detail
from pairs, limits
where rise_m > 0 or (horizontal > 1.25 and horizontal < 1 / dead_sensor_share and coalesce(vertical > 1, true));
