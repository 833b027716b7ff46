"""A sample's fields and results as XML, each as SENAITE would report it."""

import html
import json
import re
from collections.abc import Mapping, Sequence

from lxml import etree

from shedcheck import File
from shedcheck.lims.client import references
from shedcheck.lims.site import Item

VOID = ("retracted", "rejected", "cancelled", "invalid")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SAMPLE_FIELDS = (
    "id", "ClientSampleID", "ClientReference", "ClientOrderNumber", "getClientTitle", "getClientID", "ContactFullName",
    "SampleTypeTitle", "DateSampled", "DateReceived", "EnvironmentalConditions",
)  # fmt: skip
_RAISED = str.maketrans("23", "²³")


def in_force(analyses: Sequence[Item]) -> list[Item]:
    """A retested analysis stays `verified`. Only its retest says that it is superseded."""
    superseded = {uid for each in analyses for uid in references(each.get("RetestOf"))}
    return [each for each in analyses if each["uid"] not in superseded and each.get("review_state") not in VOID]


def is_pending_retest(analysis: Item) -> bool:
    return bool(references(analysis.get("RetestOf"))) and analysis.get("Result") in (None, "")


def as_repeated(analysis: Item) -> Item:
    """The sample that replaces an invalid one starts with copies of the first results, which nobody measured again."""
    is_open = analysis.get("review_state") in ("registered", "unassigned", "assigned")
    return {**analysis, "Result": None, "RetestOf": {"uid": "the invalid sample"}} if is_open else analysis


def _members(stored: object, kind: str) -> list[str]:
    """Several values are stored as a list in JSON."""
    if kind.startswith("multi") and isinstance(stored, str) and stored.startswith("["):
        try:
            stored = json.loads(stored)
        except ValueError:
            return [str(stored)]
    return [str(each) for each in (stored if isinstance(stored, list) else [stored]) if each not in (None, "")]


def _chosen(codes: Sequence[str], options: Mapping[str, str]) -> str:
    """A code that is in no option becomes text, so that it cannot pass for a number."""
    return " & ".join(options.get(code, f"unlisted option {code}") if options else code for code in codes)


def _number(text: object) -> float | None:
    try:
        return float(str(text))
    except ValueError:
        return None


def _within_range(result: str, analysis: Item) -> str:
    """Beyond what the method can quantify, SENAITE reports the limit. A limit of 0 is one that was never set."""
    lower, upper = (
        analysis.get(f"{side}LimitOfQuantification") or analysis.get(f"{side}DetectionLimit")
        for side in ("Lower", "Upper")
    )
    if not _number(lower):
        lower = analysis.get("LowerDetectionLimit")
    if (value := _number(result)) is not None:
        if (least := _number(lower)) and value < least:
            return f"<{lower}"
        if (most := _number(upper)) and value > most:
            return f">{upper}"
    return result


def result_of(analysis: Item) -> str:
    kind = analysis.get("ResultType") or "numeric"
    options = {str(each["ResultValue"]): each["ResultText"] for each in analysis.get("ResultOptions") or ()}
    codes = _members(analysis.get("Result"), kind)
    if not codes or (options and (kind != "numeric" or codes[0] in options)):
        return _chosen(codes, options)
    if kind != "numeric":
        return _chosen(codes, {})
    # “<3” is stored as 3, with its sign in a field of its own.
    operand = analysis.get("DetectionLimitOperand")
    return f"{operand}{codes[0]}" if operand else _within_range(codes[0], analysis)


def interim_of(interim: Item) -> str:
    pairs = (choice.partition(":") for choice in (interim.get("choices") or "").split("|"))
    options = {code.strip(): text.strip() for code, colon, text in pairs if colon}
    return _chosen(_members(interim.get("value"), interim.get("result_type") or ""), options)


def _unit(written: str | None) -> str:
    """SENAITE shows units as HTML."""
    return html.unescape(re.sub(r"<sup>([23])</sup>", lambda power: power[1].translate(_RAISED), written or ""))


def sample_xml(sample: Item, analyses: Sequence[Item]) -> File:
    """For a mapping's XPaths. It holds nothing that changes when a report is attached."""
    root = etree.Element("sample")

    def add(tag: str, value: object, **attributes: object) -> None:
        if value not in (None, ""):
            named = {name: _NOT_XML.sub(" ", str(text)) for name, text in attributes.items() if text}
            etree.SubElement(root, tag, named).text = _NOT_XML.sub(" ", str(value))

    for name in _SAMPLE_FIELDS:
        add("field", sample.get(name), name=name)
    for analysis in sorted(analyses, key=lambda each: (each["Keyword"], each["uid"])):
        keyword = analysis["Keyword"]
        add("analysis", result_of(analysis), keyword=keyword, unit=_unit(analysis.get("Unit")))
        # A retest starts with the service's default values, which nobody measured.
        for each in () if is_pending_retest(analysis) else analysis.get("InterimFields") or ():
            add(
                "interim", interim_of(each), analysis=keyword, keyword=each.get("keyword"), unit=_unit(each.get("unit"))
            )
    return File(f"{sample['id']}.xml", etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True))
