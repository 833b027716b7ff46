"""Loggers' files, as a kind."""

import tomllib
from datetime import timedelta
from pathlib import Path

import pytest

from logged import HEADINGS, PHASES, ROW, log_file, logged, mapping, moments, record, rows, text_file, true_values
from support import VALIDATOR, finding, problems, status

SAMPLES = tomllib.loads((Path(__file__).parent / "samples/loggers.toml").read_text(encoding="utf-8"))
CHANNELS = (("diurnal", "fuel_temperature"), ("hot_soak", "temperature"))


def assert_read_rightly(parts, times=None):
    for phase, channel in CHANNELS:
        assert logged(parts, phase, channel) == pytest.approx(true_values(phase, channel, times), abs=0.006)


def not_read(parts):
    return finding(VALIDATOR.validate(record(), parts), "data.all_read").message


@pytest.mark.parametrize("trait", SAMPLES)
def test_a_trait(trait):
    sample = SAMPLES[trait]
    lines = [sample.get("head", HEADINGS), *rows(sample.get("row", ROW)), sample.get("foot", "")]
    parts = [text_file(*lines, encoding=sample.get("encoding", "utf-8"))]
    parts += [mapping(**sample["mapping"])] if "mapping" in sample else []
    if "refused" in sample:
        assert any("log.csv" in str(each) and sample["refused"] in each.message for each in problems(record(), parts))
        return
    assert_read_rightly(parts)
    if "warned" in sample:
        assert sample["warned"] in not_read(parts)


def test_utc_needs_the_records_zone():
    log = log_file("Time (UTC),Air temperature,Fuel temperature", "{utc},{air},{fuel}")
    assert "Time zone" in problems(record(zone=None), [log])[0].message


def test_the_newest_row_may_come_first():
    assert_read_rightly([text_file(HEADINGS, *reversed(rows()))])


def test_headings_repeated_on_each_page():
    lines = rows()
    assert_read_rightly([text_file(HEADINGS, *lines[:30], "", "Page 2", HEADINGS, *lines[30:], "End of data")])


def test_a_repeated_heading_may_change_the_unit():
    later = rows("{time},{air_f},{fuel_f}")[30:]
    assert_read_rightly([text_file(HEADINGS, ",°C,°C", *rows()[:30], HEADINGS, ",°F,°F", *later)])


def test_a_log_in_files_that_overlap_in_any_order():
    assert_read_rightly([log_file(times=moments()[25:], name="b.csv"), log_file(times=moments()[:30], name="a.csv")])


def test_a_file_for_each_channel():
    air, fuel = ("Time,Air temperature", "{time},{air}"), ("Time,Fuel temperature", "{time},{fuel}")
    assert_read_rightly([log_file(*air, name="a.csv"), log_file(*fuel, name="b.csv")])


def test_files_that_disagree_are_both_named():
    refusal = str(problems(record(), [log_file(name="a.csv"), log_file(row="{time},22,{fuel}", name="b.csv")])[0])
    assert "a.csv" in refusal and "b.csv" in refusal


def test_two_readings_a_second():
    times = moments(*PHASES["diurnal"], seconds=0.5)
    log = log_file(row="{time:%Y-%m-%d %H:%M:%S.%f},{air},{fuel}", times=times)
    assert logged([log], "diurnal", "fuel_temperature") == true_values("diurnal", "fuel_temperature", times)


@pytest.mark.parametrize("mark", ["BURNOUT", "OPEN", "NAN", "+++++", "-OVER", "9.9E+37", "-9999", "断线"])
def test_a_probe_that_is_off_leaves_a_gap_in_its_channel_alone(mark):
    times = moments()
    off = times[25:35]
    log = text_file(HEADINGS, *rows()[:25], *rows("{time},{air}," + mark, off), *rows()[35:])
    kept = [moment for moment in times if moment not in off]
    assert logged([log], "diurnal", "fuel_temperature") == true_values("diurnal", "fuel_temperature", kept)
    assert logged([log], "diurnal", "temperature") == true_values("diurnal", "temperature")


def test_a_gap_inside_a_phase_is_never_conforming_and_one_outside_is_harmless():
    def verdict(first, last):
        lines = rows(times=moments(seconds=15))
        lines[first:last] = [line.rpartition(",")[0] + ",BURNOUT" for line in lines[first:last]]
        return VALIDATOR.validate(record(), [text_file(HEADINGS, *lines), mapping()]).verdict

    assert (verdict(100, 140), verdict(400, 440)) == ("invalid", "conforming")


def test_a_row_of_words_among_the_values_is_named():
    assert "Power failure" in not_read([text_file(HEADINGS, *rows()[:30], "Power failure: values held", *rows()[30:])])


def test_elapsed_time_is_tied_to_a_phase_by_the_mappings_word():
    hour = moments(*PHASES["diurnal"])
    log = log_file("Elapsed (s),CH1,CH2", "{seconds},{air},{fuel}", hour)
    tied = mapping(of_time='start = "first reading"', phases=["diurnal"])
    assert logged([log, tied], "diurnal", "fuel_temperature") == true_values("diurnal", "fuel_temperature")


def test_a_mapped_elapsed_log_that_outlasts_its_phase_needs_a_start():
    longer = moments(PHASES["diurnal"][0] - timedelta(minutes=20), PHASES["diurnal"][1])
    log = log_file("Elapsed (s),CH1,CH2", "{seconds},{air},{fuel}", longer)
    assert "give start in a mapping" in problems(record(), [log, mapping(phases=["diurnal"])])[0].message


def test_a_mapping_leaves_the_files_that_it_does_not_fit():
    heat_build = log_file("Time,CH1,CH2", times=moments()[:90], name="a.csv")
    hot_soak = log_file("Time,Temperature", "{time},{air}", moments()[90:], name="b.csv")
    assert_read_rightly([heat_build, hot_soak, mapping("Time", "CH1", "CH2", phases=["diurnal"])])


def test_each_logger_may_have_its_own_mapping():
    first = [log_file("Time,CH1,CH2", name="a.csv"), mapping("Time", "CH1", "CH2", phases=["diurnal"])]
    second = [
        log_file("Clock,A", "{time},{air_f}", name="b.csv"),
        mapping("Clock", "A", "", "", 'unit = "°F"', ["hot_soak"]),
    ]
    assert_read_rightly([*first, *second])


def test_a_guessed_channel_is_shown_and_awaits_acceptance():
    log = log_file("Time,SHED Temp,Tank Temp", times=moments(seconds=15))
    assessment = VALIDATOR.validate(record(), [log])
    guessed = {(claim.key, claim.heading) for claim in assessment.claims if claim.how == "inferred"}
    assert ("diurnal.log.fuel_temperature", "Tank Temp") in guessed
    assert (assessment.verdict, status(assessment, "data.confirmed")) == ("incomplete", "missing")
    accepted = VALIDATOR.validate(record(), [log, VALIDATOR.accept(record(), [log])])
    assert (accepted.verdict, status(accepted, "data.confirmed")) == ("conforming", "pass")


@pytest.mark.parametrize(
    "setting",
    ['zone = "Mars/Base"', "zone = 8", 'start = "soon"', 'step = "0 s", counts_rows = true', 'date_order = "xyz"',
     'start = 9999-12-31T23:59:59, unit = "h"', 'zone = "../x"'],
)  # fmt: skip
def test_a_wrong_setting_is_refused(setting):
    log = log_file("Elapsed (s),CH1,CH2", "{seconds},{air},{fuel}")
    assert problems(record(), [log, mapping(of_time=setting)])[0].file in ("lab.toml", "log.csv")
