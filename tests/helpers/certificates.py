"""Synthetic Digital Calibration Certificates. Each of `SAMPLES` is held against PTB's schema in CI."""

CELSIUS, KELVIN = "\\degreecelsius", "\\kelvin"


def name(text):
    return f'<name><content lang="en">{text}</content></name>'


def listing(values, unit, more=""):
    return f"<si:realListXMLList><si:valueXMLList>{values}</si:valueXMLList><si:unitXMLList>{unit}</si:unitXMLList>{more}</si:realListXMLList>"


def _parts(tag, ending, **parts):
    inner = "".join(f"<si:{part}{ending}>{value}</si:{part}{ending}>" for part, value in parts.items())
    return f"<si:{tag}{ending}>{inner}</si:{tag}{ending}>"


def expanded(uncertainty, k=2, ending="XMLList"):
    return _parts(
        "expandedUnc", ending, uncertainty=uncertainty, coverageFactor=k, coverageProbability=0.95 if k > 1 else 0.68
    )


def quantity(kind, content):
    return f'<quantity refType="basic_{kind}">{content}</quantity>'


def table(error=0.5, spread="", *, errors="", references="", more=""):
    """From 10 to 50 °C, with the same error at both ends."""
    at = quantity("referenceValue", references or listing("10 50", CELSIUS))
    return (
        f"<list>{at}{quantity('measurementError', errors or listing(f'{error} {-error}', KELVIN, spread))}{more}</list>"
    )


def condition(status, data=""):
    data = data or f"<quantity>{listing(23, CELSIUS)}</quantity>"
    return f"<influenceCondition>{name('State')}<status>{status}</status><data>{data}</data></influenceCondition>"


def result(data, *conditions, title="Results", item=""):
    around = f"<influenceConditions>{''.join(conditions)}</influenceConditions>" if conditions else ""
    refers = f' refId="{item}"' if item else ""
    return f"<measurementResult{refers}>{name(title)}{around}<results><result>{name('Humidity or temperature')}<data>{data}</data></result></results></measurementResult>"


def certificate(*results, items=("T1",), due="<date>2027-01-05</date>"):
    contact = f"{name('Example')}<location><city>Example</city></location>"
    listed = "".join(
        f'<item id="{each}">{name("Sensor")}<identifications><identification><issuer>owner</issuer><value>{each}</value></identification></identifications></item>'
        for each in items
    )
    return f"""<digitalCalibrationCertificate xmlns="https://ptb.de/dcc" xmlns:si="https://ptb.de/si" schemaVersion="3.2.1">
<administrativeData><dccSoftware><software>{name("Synthetic")}<release>1</release></software></dccSoftware>
<coreData><countryCodeISO3166_1>TW</countryCodeISO3166_1><usedLangCodeISO639_1>en</usedLangCodeISO639_1>
<mandatoryLangCodeISO639_1>en</mandatoryLangCodeISO639_1><uniqueIdentifier>Synthetic</uniqueIdentifier>
<beginPerformanceDate>2026-01-05</beginPerformanceDate><endPerformanceDate>2026-01-05</endPerformanceDate>
<performanceLocation>laboratory</performanceLocation></coreData><items>{listed}</items>
<calibrationLaboratory><contact>{contact}</contact></calibrationLaboratory>
<respPersons><respPerson><person>{name("Head of laboratory")}</person></respPerson></respPersons><customer>{contact}</customer>
<statements><statement refType="basic_recalibration">{due}</statement></statements></administrativeData>
<measurementResults>{"".join(results)}</measurementResults></digitalCalibrationCertificate>""".encode()


def _one(*arguments, **options):
    return certificate(result(table(*arguments, **options)))


def _real(value, more=""):
    return f"<si:real><si:value>{value}</si:value>{more}</si:real>"


_GOOD, _BAD = table(0.5, expanded(0.1)), table(4, expanded(0.1))
_INTERVAL = _parts(
    "coverageInterval",
    "XMLList",
    standardUnc=2.5,
    intervalMin="-4.5 -5.5",
    intervalMax="5.5 4.5",
    coverageProbability=0.95,
)
_REAL_LIST = f"<si:list><si:realList><si:listUnit>{KELVIN}</si:listUnit><si:listUnivariateUnc>{expanded(5, ending='')}</si:listUnivariateUnc>{_real(0.5)}{_real(-0.5)}</si:realList></si:list>"
_RELATIVE = f"<relativeUncertainty><relativeUncertaintyXmlList>{listing('0.1 0.1', chr(92) + 'one')[20:-21]}</relativeUncertaintyXmlList></relativeUncertainty>"
_HUMIDITY = table(references=listing("0 100", "\\percent"), errors=listing("1 -2", "\\percent"))
SAMPLES = {
    "no uncertainty": _one(),
    "on the bound": _one(0.5, expanded(1.0)),
    "over the bound": _one(0.5, expanded(1.01)),
    "too large an error": _one(1.51, expanded(5)),
    "k = 1": _one(0.5, expanded(0.51, k=1)),
    "U = 5 K": _one(0.5, expanded(5)),
    "U = 5 K at one point": _one(0.5, expanded("0.1 5")),
    "U = 5 K as an interval": _one(0.5, _INTERVAL),
    "U = 5 K of a list": _one(errors=_REAL_LIST),
    "U = 5 K in a hybrid's second unit": _one(errors=f"<si:hybrid>{listing('0.5 -0.5', KELVIN)}{listing('0.5 -0.5', CELSIUS, expanded(5))}</si:hybrid>"),
    "U = 5 K of the reference": _one(references=listing("283.15 323.15", KELVIN, expanded(5))),
    "U = 5 K in a column": _one(more=quantity("measurementUncertainty", listing(5, KELVIN))),
    "U = 5 K in a column with a name": _one(more=f"<quantity>{name('Expanded measurement uncertainty')}{listing(5, KELVIN)}</quantity>"),
    "U = 5 K in a column named U": _one(more=f"<quantity>{name('U (k=2)')}{listing(5, KELVIN)}</quantity>"),
    "as found, beside a final check": certificate(result(_BAD, title="As found"), result(_GOOD, title="Final check of the reference")),
    "before shipment": certificate(result(_BAD, title="Results before shipment (no adjustment made)"), result(_GOOD)),
    "only prior to repair": certificate(result(_GOOD, title="Results prior to repair")),
    "U = 5 K beside the table": certificate(result(table() + quantity("measurementUncertainty", listing(5, KELVIN)))),
    "U = 5 K of the indication": _one(more=quantity("indicationValue", listing("10.5 49.5", CELSIUS, expanded(5)))),
    "U = 5 K as a standard uncertainty": _one(more=quantity("standardUncertainty", listing(2.5, KELVIN))),
    "an uncertainty in percent": _one(more=quantity("measurementUncertainty", listing(0.9, "\\percent"))),
    "a relative one beside another": _one(0.5, expanded(0.02), more=quantity("measuredValue", listing("10.5 49.5", CELSIUS) + _RELATIVE)),
    "only before, by its title": certificate(result(_GOOD, title="Results before repair")),
    "only before, beside humidity": certificate(result(_GOOD, condition("beforeRepair")), result(_HUMIDITY)),
    "left as found, beside humidity as left": certificate(result(_BAD, title="As found"), result(_HUMIDITY, title="As left")),
    "both under one heading": certificate(result(_BAD.replace("<list>", f"<list>{name('As found')}") + _GOOD.replace("<list>", f"<list>{name('As left')}"), title="As found and as left")),
    "a relative uncertainty": _one(errors=listing("0.5 -0.5", KELVIN) + _RELATIVE),
    "three uncertainties for two points": _one(0.5, expanded("0.1 0.1 5")),
    "not a number": _one(errors=listing("0.5 1e999", KELVIN)),
    "before repair, in a condition": certificate(result(_GOOD, condition("beforeRepair", _BAD))),
    "before adjustment, in its own result": certificate(result(_BAD, condition("beforeAdjustment")), result(_GOOD, condition("afterAdjustment"))),
    "repaired, and not yet adjusted": certificate(result(_BAD, condition("afterRepair"), condition("beforeAdjustment")), result(_GOOD)),
    "as found and as left": certificate(result(_BAD, title="As found"), result(_GOOD, title="As left")),
    "left as found": certificate(result(_BAD, title="As found")),
    "wider before than after": certificate(result(_GOOD, condition("beforeRepair")), result(table(references=listing("40 50", CELSIUS)), condition("afterRepair"))),
    "only before": certificate(result(_GOOD, condition("beforeRepair"))),
    "two probes": certificate(result(_GOOD, item="T1"), result(_BAD, item="T2"), items=("T1", "T2")),
    "temperature and humidity": certificate(result(_GOOD), result(_HUMIDITY)),
    "due in two months": certificate(result(_GOOD), due="<period>P2M</period>"),
    "due in a year": certificate(result(_GOOD), due="<period>P1Y</period>"),
}  # fmt: skip
