import pytest
import small_network
from warehouses import assert_same_rows, build, query, read_results, read_views

from jiban.warehouse import batches
from jiban.warehouse.settings.known import KNOWN


@pytest.fixture(scope="module")
def fresh_views(small_folder):
    return read_views(small_folder / "jiban.duckdb")


def test_loading_again_computes_and_changes_nothing(small_folder, small_database):
    assert not any(build(small_database, small_folder / "downloads").values())
    assert_same_rows(read_results(small_database), read_results(small_folder / "jiban.duckdb"))


@pytest.mark.parametrize("metadata_first", [pytest.param(True, marks=pytest.mark.thorough), False])
def test_loading_in_steps_and_backwards_gives_the_same_views(small_folder, tmp_path, fresh_views, metadata_first):
    downloads = small_folder / "downloads"
    records = sorted(downloads.glob("2*/*"), reverse=True)
    metadata = [path for path in downloads.iterdir() if not path.name.startswith("2")]
    # The cuts fall inside records, so that some arrive a few components at a time.
    parts = [records[:22], records[22:49], records[49:]]
    for paths in [metadata, *parts] if metadata_first else [*parts, metadata]:
        build(tmp_path / "a.duckdb", *paths, settings=small_network.SETTINGS)
    assert_same_rows(read_views(tmp_path / "a.duckdb"), fresh_views)


@pytest.mark.parametrize("n_earthquakes", [1, None])
def test_the_queries_that_are_passed_over_would_have_changed_nothing(
    small_folder, tmp_path, monkeypatch, n_earthquakes
):
    folders = sorted((small_folder / "downloads").glob("2*"))[:n_earthquakes]
    build(tmp_path / "quick.duckdb", *folders, settings=small_network.SETTINGS)
    # All run, but for those that a setting switches off.
    monkeypatch.setattr(batches, "_applies", lambda _, sql: "only if: select 1 where setting" not in sql)
    build(tmp_path / "thorough.duckdb", *folders, settings=small_network.SETTINGS)
    assert_same_rows(read_results(tmp_path / "quick.duckdb"), read_results(tmp_path / "thorough.duckdb"))


def test_a_new_strong_motion_leaves_the_other_records_alone(small_folder, tmp_path):
    *others, mainshock = sorted((small_folder / "downloads").glob("2*"))
    build(tmp_path / "a.duckdb", *others, settings=small_network.SETTINGS)
    computed = build(tmp_path / "a.duckdb", mainshock)
    assert (computed["measures"], computed["references"], computed["dnl"], computed["kappa"]) == (2, 0, 2, 2)


def test_another_kappa_band_needs_no_waveform(small_database):
    computed = build(small_database, settings={"kappa.f1_hz": 12, "kappa.f2_hz": 24})
    assert {step for step, count in computed.items() if count} == {"kappa"}
    assert query(small_database, "select distinct f1_hz, f2_hz from record_kappa") == [(12, 24)]


def test_settings_changed_and_changed_back_leave_no_trace(small_database, fresh_views):
    changes = {"filter.highpass_hz": "auto", "spectra.s_window_s": 8, "dnl.weak_pga_gal": [1e-3, 2e-3]}
    build(small_database, settings=changes)
    assert query(small_database, "select count(dnl) from record_dnl") == [(0,)]
    build(small_database, settings={key: KNOWN[key].default for key in changes} | small_network.SETTINGS)
    assert_same_rows(read_views(small_database), fresh_views)


def test_a_users_pick_redoes_only_its_record(small_database, tmp_path):
    (tmp_path / "picks.csv").write_text("record_id,s_onset_s\nSIMH012203051421,21.5\n")
    assert build(small_database, tmp_path / "picks.csv")["measures"] == 1
    picks = "select record_id, window_start_s from record_picks where pick_source = 'user'"
    assert query(small_database, picks) == [("SIMH012203051421", 21.5)]
