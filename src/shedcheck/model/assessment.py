"""The outcome of a validation: plain data that a report draws and a LIMS stores."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import msgspec

from shedcheck.model.errors import refusal
from shedcheck.model.messages import Language, _
from shedcheck.model.procedure import Point
from shedcheck.model.record import FORMAT, How
from shedcheck.model.review import Review
from shedcheck.model.rule import Status

Verdict = Literal["invalid", "nonconforming", "incomplete", "measured", "conforming"]
AreaId = Literal["result", "calculation", "vehicle", "procedure", "fuel", "calibration"]
Standing = Literal["verified", "declared", "missing", "failed", "not_applicable"]


@dataclass(frozen=True, slots=True)
class File:
    """A file held in memory. The name is only shown. A document's `extract` is read in place of its pages."""

    name: str
    data: bytes = field(repr=False)
    extract: bytes = field(default=b"", repr=False, compare=False)

    @property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()


@dataclass(frozen=True, slots=True)
class LabFile(File):
    """A file of the laboratory's folder. A test takes from it only what was in force."""


@dataclass(frozen=True, slots=True)
class InputFile:
    name: str
    sha256: str
    size: int
    from_lab: bool = False

    def holding(self, data: bytes) -> File:
        return (LabFile if self.from_lab else File)(self.name, data)


@dataclass(frozen=True, slots=True)
class Labelled:
    key: str
    label: str


@dataclass(frozen=True, slots=True)
class Caveat:
    kind: str
    text: str


@dataclass(frozen=True, slots=True)
class Finding:
    rule: str
    status: Status
    clause: str
    message: str
    sources: tuple[str, ...]
    title: str
    section: str
    found: str = ""
    required: str = ""
    detail: str = ""
    needs: tuple[Labelled, ...] = ()
    notes: tuple[Caveat, ...] = ()

    @property
    def unconfirmed(self) -> bool:
        return any(note.kind == "unconfirmed" for note in self.notes)


@dataclass(frozen=True, slots=True)
class Input:
    symbol: str
    label: str
    value: float
    unit: str
    sources: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Contribution:
    source: str
    accuracy: str
    standard_uncertainty: float


@dataclass(frozen=True, slots=True)
class Uncertainty:
    expanded: float
    coverage_factor: float
    budget: tuple[Contribution, ...]


@dataclass(frozen=True, slots=True)
class Result:
    value: float
    unit: str
    reported: str
    label: str
    formula: str
    working: str
    inputs: tuple[Input, ...]
    headline: bool = False
    declared: str | None = None
    limit: str | None = None
    status: Status | None = None
    margin: float | None = None
    uncertainty: Uncertainty | None = None


@dataclass(frozen=True, slots=True)
class Declared:
    """A figure that the laboratory declared, and that could not be recomputed."""

    value: str
    unit: str
    label: str
    limit: str | None = None
    status: Status | None = None


@dataclass(frozen=True, slots=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    measured: tuple[Point, ...]
    lower: tuple[Point, ...]
    upper: tuple[Point, ...]
    worst: Point | None = None


@dataclass(frozen=True, slots=True)
class Step:
    """When the span that a rule judges began and ended, in ISO 8601."""

    rule: str
    start: str
    end: str


@dataclass(frozen=True, slots=True)
class Listing:
    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True, slots=True)
class Detail:
    """One recorded value. `value` is the user's own text where `kind` is `text`, and is then never translated."""

    key: str
    label: str
    value: str
    kind: str
    section: str = ""


@dataclass(frozen=True, slots=True)
class Claim:
    """A value or a whole column as it was read, with its place and how it was found. `heading` is the file's name for it."""

    key: str
    label: str
    value: str
    place: str
    how: How
    heading: str = ""


@dataclass(frozen=True, slots=True)
class Exclusion:
    clause: str
    reason: str


@dataclass(frozen=True, slots=True)
class Area:
    """`status` is the worst of its rules' findings. It stands as `declared` where only the laboratory's word supports it."""

    id: AreaId
    status: Status
    standing: Standing
    label: str
    rules: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Needed:
    """With a `condition`, it is needed only if that holds. `rows` is the length of a column that a table lacks."""

    key: str
    label: str
    condition: str = ""
    rows: int = 0


@dataclass(frozen=True, slots=True)
class Request:
    document: str
    title: str
    needs: tuple[Needed, ...]


@dataclass(frozen=True, slots=True)
class CitedText:
    """`english` translates a title that is not in English. `edition` is the one that the rules follow."""

    title: str
    english: str
    edition: str


@dataclass(frozen=True, slots=True)
class SpecificationMet:
    """A fuel against one specification of the market that `procedure` checks, with the rules that failed or are missing."""

    procedure: str
    specification: str
    status: Status
    failed: tuple[str, ...]
    missing: tuple[str, ...]


@dataclass(frozen=True)
class Assessment:
    """A verdict with everything behind it. Text is English; `translate` gives it in either Chinese script."""

    format: int
    procedure: str
    verdict: Verdict
    results: dict[str, Result]
    findings: tuple[Finding, ...]
    title: str
    filed_as: str
    language: Language
    layout: str
    synthetic: bool
    inputs: tuple[InputFile, ...]
    versions: dict[str, str]
    regulations: tuple[str, ...] = ()
    identity: tuple[Detail, ...] = ()
    recorded: tuple[Detail, ...] = ()
    remarks: tuple[str, ...] = ()
    unchecked: tuple[Exclusion, ...] = ()
    charts: tuple[Chart, ...] = ()
    tables: tuple[Listing, ...] = ()
    fingerprints: dict[str, str] = field(default_factory=dict)
    translations: dict[str, dict[str, str]] = field(default_factory=dict, repr=False)
    files: tuple[File, ...] = field(default=(), repr=False, compare=False)
    declared_only: dict[str, Declared] = field(default_factory=dict)
    claims: tuple[Claim, ...] = field(default=(), repr=False)
    timeline: tuple[Step, ...] = ()
    areas: tuple[Area, ...] = ()
    requests: tuple[Request, ...] = ()
    texts: tuple[CitedText, ...] = ()
    review: Review | None = None
    batch_warnings: tuple[str, ...] = ()
    supports_tests: bool = False
    highlights: tuple[Listing, ...] = ()
    specifications: tuple[SpecificationMet, ...] = ()
    lab_warnings: tuple[str, ...] = ()

    def to_dict(self, *, translations: bool = True, charts: bool = True) -> dict[str, Any]:
        """What is turned off is left empty."""
        kept = replace(
            self, files=(), translations=self.translations if translations else {}, charts=self.charts if charts else ()
        )
        tree: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(kept))
        del tree["files"]
        return tree

    @classmethod
    def from_dict(cls, tree: Mapping[str, Any]) -> "Assessment":
        """Load what `to_dict` gave. The input files are not in it, so a PDF made from it attaches none."""
        try:
            assessment = msgspec.convert(tree, cls)
        except msgspec.ValidationError as error:
            raise refusal("", _("This is not a shedcheck result: {reason}", reason=str(error))) from None
        if assessment.format != FORMAT:
            raise refusal("", _("Format {number} is unknown here. Upgrade shedcheck.", number=assessment.format))
        return assessment

    def translate(self, text: str, language: Language) -> str:
        return self.translations.get(language, {}).get(text, text)

    def having(self, *statuses: Status) -> list[Finding]:
        """The findings with these statuses, in the order of the statuses."""
        return [finding for status in statuses for finding in self.findings if finding.status == status]

    def value_of(self, key: str) -> str:
        """A recorded value as it is shown, such as `report.number`; empty if it is absent."""
        return next((detail.value for detail in (*self.identity, *self.recorded) if detail.key == key), "")
