"""The founders' cases, and public data."""

import csv
import subprocess
import sys
from decimal import Decimal

import pytest
from lxml import etree
from outside import SHARED

import certificates
from shedcheck_united_states.standards import certification_level
from support import GONE, VALIDATOR, example, finding, problems

SIGNATURE_SCHEMA = '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.w3.org/2000/09/xmldsig#"><element name="Signature"/></schema>'
DATA = SHARED / "data"


def rows(name):
    with (DATA / name).open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize("tool", ["run-cases", "run-edits"])
def test_every_shared_case(tool):
    done = subprocess.run([sys.executable, SHARED / "tools" / tool], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout.split(", ")[-1].strip()) == (0, "0 failed"), done.stdout


def test_epa_evaporative_certification_levels():
    table = rows("epa-evaporative-results.csv")
    # The file lost its trailing zeros; these standards have one decimal.
    ours = [
        certification_level(
            float(row["Rounded Emission Result (g/mi)"]), float(row["Additive Deterioration Factor"]), Decimal("2.0")
        )
        for row in table
    ]
    assert ours == [Decimal(row["Certification Level (g/mi)"]) for row in table] != []


def test_epa_ties_go_to_even():
    table = rows("epa-rounding-ties.csv")
    for row in table:
        level, additive = Decimal(row["epa_cert_level"]), row["add_df"]
        result = Decimal(row["result"]) * (1 if additive else Decimal(row["mult_df"]))
        # A tie has one more decimal than its standard, whose own trailing zeros the file lost.
        tie = (result + Decimal(additive or 0)).normalize()
        standard = Decimal(row["standard"]).quantize(Decimal(1).scaleb(tie.as_tuple().exponent + 1))
        assert certification_level(float(result), float(additive or 0), standard) == level, row
    assert len(table) == 215


@pytest.mark.parametrize("path", sorted((DATA / "instrument-exports").iterdir()), ids=lambda path: path.name)
def test_an_instruments_workbook_opens_and_holds_no_record(path):
    assert "No record was found" in problems(path)[0].message


@pytest.mark.parametrize("path", sorted((DATA / "dcc").glob("dcc_gp_*.xml")), ids=lambda path: path.name)
def test_a_calibration_certificate_is_evidence(path):
    key = "instruments.humidity" if "humidity" in path.name else "instruments.temperature"
    assessment = VALIDATOR.validate(example("tw-car-2008", {f"{key}.accuracy": GONE}), [path])
    assert any(path.name in place for place in finding(assessment, f"{key}.accuracy").sources)
    assert assessment.value_of(f"{key}.id")
    assert assessment.value_of(f"{key}.calibrated_on")
    assert not assessment.having("error")


def test_our_certificates_keep_to_the_schema():
    class Local(etree.Resolver):
        def resolve(self, url, _public_id, context):
            if "SI_Format" in url:
                return self.resolve_filename(str(DATA / "dcc/SI_Format-2.1.0.xsd"), context)
            # The samples have no signature, so its schema is a stand-in.
            return self.resolve_string(SIGNATURE_SCHEMA, context) if "xmldsig" in url else None

    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(Local())
    schema = etree.XMLSchema(etree.parse(DATA / "dcc/dcc-3.2.1.xsd", parser))
    for name, sample in certificates.SAMPLES.items():
        assert schema.validate(etree.fromstring(sample)), f"{name}: {schema.error_log}"


def test_a_certificate_is_judged_in_the_range_used():
    path = DATA / "dcc/dcc_gp_temperature_typical_v12.xml"
    cool = VALIDATOR.validate(example("tw-car-2008", {"instruments.temperature.accuracy": GONE}), [path])
    # Its points begin at 33.1 °C, where its error is 0.072 K, and the next is 0.089 K at 100 °C.
    assert finding(cool, "instruments.temperature.accuracy").status == "missing"
    warm = {f"{phase}.{table}.*.temperature": 35 for phase in ("hot_soak", "diurnal") for table in ("readings", "log")}
    assessment = VALIDATOR.validate(example("tw-car-2008", {"instruments.temperature.accuracy": GONE, **warm}), [path])
    assert finding(assessment, "instruments.temperature.accuracy").found == "0.089 °C"
    assert finding(assessment, "instruments.temperature.in_date").status == "fail"


def test_every_submission():
    folders = [folder for folder in sorted((SHARED / "submissions").iterdir()) if folder.is_dir()]
    command = [sys.executable, SHARED / "tools/run-submissions", *folders]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.stdout.strip() == f"{len(folders)} passed, 0 failed"
