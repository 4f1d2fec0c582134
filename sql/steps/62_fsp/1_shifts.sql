-- One row is a record's ratio on one kind of spectra.
create or replace temp table batch_pairs as
select
    *,
    kind = if(setting_text('fsp.window') = 's', 's_parzen', 'whole_log') as gives_fsp,
    kind = 'whole_log' and ratio != 'hv' as gives_rsr
from (select record_id, unnest(pairs, max_depth := 2) from batch), (values ('s_parzen'), ('whole_log')) as kinds (kind)
where gives_fsp or gives_rsr;

create or replace temp table compared as
-- Narrowed first, because a join copies one of its sides whole.
with below as materialized (
    from staging.sensor_spectra as own
    semi join batch_pairs as pairs
        on own.record_id = reference_record_id and sensor = reference_sensor and own.kind = pairs.kind
        and is_vertical = (not ends_with(ratio, '_h'))
),

paired as (
    select
        pairs.record_id,
        linear.*,
        gives_fsp,
        gives_rsr,
        above.spectra as surface_spectra,
        case
            when turn_deg is null then below.spectra
            else turn_spectra(below.spectra, below.ns_ew_correlation, turn_deg, is_mirrored)
        end as reference_spectra
    from batch_pairs as pairs
    join computed.linear_ratios as linear using (station, ratio, kind)
    join staging.sensor_spectra as above
        on above.record_id = pairs.record_id and above.sensor = 'surface' and above.kind = linear.kind
        and above.is_vertical = ends_with(pairs.ratio, '_v')
    join below
        on below.record_id = reference_record_id and below.sensor = reference_sensor and below.kind = linear.kind
        and below.is_vertical = (not ends_with(pairs.ratio, '_h'))
)

select
    record_id,
    ratio,
    n_linear,
    is_fallback,
    gives_fsp,
    gives_rsr,
    case when gives_fsp then measure_fsp(ratio, surface_spectra, reference_spectra, kind, arithmetic_means) end as shift,
    case when gives_rsr then measure_rsr(ratio, surface_spectra, reference_spectra, geometric_mean) end as response
from paired;

insert into computed.fsp by name
select record_id, ratio, n_linear, is_fallback, unnest(shift) from compared where gives_fsp order by record_id, ratio;

insert into computed.rsr by name
select record_id, ratio, unnest(response) from compared where gives_rsr order by record_id, ratio;
