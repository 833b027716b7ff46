"""PTB's Digital Calibration Certificate, read as evidence for one instrument."""

from collections.abc import Callable

from shedcheck.model import units
from shedcheck.model.errors import refusal
from shedcheck.model.messages import _
from shedcheck.reading.claims import Certificate, Fragment, Raw, RawColumn, RawTable
from shedcheck.reading.formats.xml_file import Element, line_of
from shedcheck.reading.labels import Labels

# Each D-SI unit as the quantity that it measures, our symbol for it, and the factor to that symbol.
_UNITS = {
    "\\kelvin": ("temperature", "K", 1), "\\degreecelsius": ("temperature", "°C", 1),
    "\\pascal": ("pressure", "Pa", 1), "\\hecto\\pascal": ("pressure", "hPa", 1), "\\kilo\\pascal": ("pressure", "kPa", 1),
    "\\bar": ("pressure", "bar", 1), "\\milli\\bar": ("pressure", "mbar", 1),
    "\\kilogram\\metre\\tothe{-1}\\second\\tothe{-2}": ("pressure", "Pa", 1),
    "\\percent": ("humidity", "%", 1), "\\one": ("humidity", "%", 100),
}  # fmt: skip
_STANDARD = {"temperature": "°C", "pressure": "kPa", "humidity": "%"}


def _typed(parent: Element, tag: str, ref_type: str) -> list[Element]:
    return [each for each in parent.iterfind(tag) if ref_type in each.get("refType", "").split()]


class CertificateDocument:
    def __init__(self, name: str, root: Element) -> None:
        self._name, self._root = name, root

    def extract(self, labels: Labels) -> Fragment:
        return Fragment(self._name, certificate=self._certificate() if labels.schema else None)

    def _numbers(self, quantity: Element, difference: bool) -> tuple[str, list[float]]:
        """What is measured, and the values in its standard unit. Of a hybrid's units, the first that we know."""
        for holder in quantity.xpath("./*[local-name()='hybrid']/* | ./*"):
            texts = (holder.findtext("{*}valueXMLList") or holder.findtext("{*}value") or "").split()
            names = (holder.findtext("{*}unitXMLList") or holder.findtext("{*}unit") or "").lower().split()
            known = [_UNITS[name] for name in names if name in _UNITS]
            if (
                not texts
                or len(known) != len(names)
                or len(known) not in (1, len(texts))
                or len({k[0] for k in known}) != 1
            ):
                continue
            kind = known[0][0]
            target = "Δ°C" if difference and kind == "temperature" else _STANDARD[kind]
            try:
                pairs = zip(texts, known * len(texts), strict=False)
                return kind, [
                    round(units.convert(float(text) * factor, unit, target), 9) for text, (_kind, unit, factor) in pairs
                ]
            except ValueError:
                break
        reason = _("These are not readable values of temperature, pressure or humidity. Enter the accuracy by hand.")
        raise refusal(self._name, reason, line_of(quantity))

    def _points(self) -> tuple[str, RawTable]:
        kinds, references, errors, lines = set(), [], [], []
        for error in _typed(self._root, ".//{*}quantity", "basic_measurementError"):
            table = error.getparent()
            if any(status.text == "beforeAdjustment" for status in _statuses(table)):
                continue
            for reference in _typed(table, "{*}quantity", "basic_referenceValue")[:1]:
                (kind, at), (same_kind, off) = self._numbers(reference, False), self._numbers(error, True)
                kinds |= {kind, same_kind if len(at) == len(off) else ""}
                references += at
                errors += off
                lines += [line_of(error)] * len(off)
        if len(kinds) != 1 or (kinds == {"humidity"} and not self._mentions_humidity()):
            reason = _(
                "The certificate has no single table of reference values and errors. Enter the accuracy by hand."
            )
            raise refusal(self._name, reason, line_of(self._root))
        locate: Callable[[int], str] = lines.__getitem__
        columns = {"reference": RawColumn(references, locate), "error": RawColumn(errors, locate)}
        return kinds.pop(), RawTable((), lines[0], len(errors), columns)

    def _mentions_humidity(self) -> bool:
        """A plain ratio could measure anything, so the results themselves must name humidity."""
        results = [each for part in self._root.iterfind(".//{*}results") for each in part.iter()]
        return any("humidity" in f"{each.text} {each.get('refType')}".lower() for each in results)

    def _certificate(self) -> Certificate:
        root = self._root
        quantity, points = self._points()
        ids = root.iterfind(".//{*}items/{*}item/{*}identifications/{*}identification/{*}value")
        due = [
            date for each in _typed(root, ".//{*}statement", "basic_recalibration") for date in each.iterfind("{*}date")
        ]
        dates = {"calibrated_on": root.findall(".//{*}coreData/{*}endPerformanceDate"), "due_on": due}
        values = {
            name: Raw((found[0].text or "").strip()[:10], line_of(found[0])) for name, found in dates.items() if found
        }
        return Certificate(quantity, tuple(filter(None, ((each.text or "").strip() for each in ids))), values, points)


def _statuses(table: Element) -> list[Element]:
    """The adjustment state of the nearest element around a table that has one."""
    for scope in (table, *table.iterancestors()):
        if found := scope.findall("{*}status"):
            return list(found)
    return []
