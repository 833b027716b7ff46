"""Templates and schemas."""

import io
import json
from functools import cache

import jsonschema
import openpyxl
import pytest
from lxml import etree

import files
from shedcheck import File
from support import EVERY_PROCEDURE, VALIDATOR, example, example_bytes, status, substance

CAR = "tw-car-2008"


@cache
def clean(procedure=CAR):
    return substance(VALIDATOR.validate(example_bytes(procedure)))


def read(data):
    return substance(VALIDATOR.validate(File("misleading.txt", data)))


@pytest.mark.parametrize("procedure", EVERY_PROCEDURE)
def test_workbook_xml_and_json_agree_and_fit_their_schemas(procedure):
    assert clean(procedure)[0] == "conforming"
    assert read(example_bytes(procedure, "xlsx")) == read(example_bytes(procedure, "xml")) == clean(procedure)
    jsonschema.validate(example(procedure, logs=procedure == CAR), json.loads(VALIDATOR.schema(procedure)))
    etree.XMLSchema(etree.fromstring(VALIDATOR.schema(procedure, "xsd"))).assertValid(
        etree.fromstring(example_bytes(procedure, "xml"))
    )


@pytest.mark.parametrize("procedure", EVERY_PROCEDURE)
def test_a_blank_template_is_incomplete_and_nothing_in_it_is_misread(procedure):
    assessment = VALIDATOR.validate(VALIDATOR.template(procedure))
    assert (assessment.verdict, assessment.recorded, status(assessment, "data.all_read")) == ("incomplete", (), "pass")


@pytest.mark.parametrize("language", ["zh-Hans", "en"])
def test_templates_in_the_other_languages(language):
    assert read(example_bytes(CAR, "xlsx", language)) == clean()


def test_a_template_guides_the_technician():
    book = openpyxl.load_workbook(io.BytesIO(VALIDATOR.template(CAR)))
    cell = files.value_cell(book, "diurnal.fill")
    assert "40 ± 2 %" in " ".join(str(each.value) for each in cell.parent[cell.row])
    purpose = files.value_cell(book, "report.purpose")
    assert any(
        rule.type == "list" and purpose.coordinate in rule.sqref
        for rule in purpose.parent.data_validations.dataValidation
    )
    assert cell.parent.freeze_panes
