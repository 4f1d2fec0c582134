-- Every ratio has the surface above the line. A join copies only the boreholes' spectra, where a list would copy all.
insert into computed.ratios by name
with sensors as not materialized (
    select record_id, sensor, struct_pack(sensor, ns, ew, ud, noise_horizontal, noise_ud) as spectra
    from computed.spectra
    semi join batch using (record_id)
    where kind = 's_parzen'
),

formed as (
    select record_id, s_window_ratios([surface.spectra, borehole.spectra]) as ratios
    from (from sensors where sensor = 'surface') as surface
    left join (from sensors where sensor = 'borehole') as borehole using (record_id)
)

select record_id, unnest(ratios, max_depth := 2) from formed;
