"""The Validator: one set of plugins, and everything that can be done with them."""

import importlib
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from datetime import date
from functools import cache, cached_property, partial
from pathlib import Path
from types import MappingProxyType, ModuleType
from typing import TYPE_CHECKING, Any, Literal

import shedcheck
from shedcheck.bundle.catalog import Catalog, Phrasebook
from shedcheck.bundle.version import VERSION
from shedcheck.engine.assess import assess
from shedcheck.host import deciding, describe
from shedcheck.host.batch import Task, run_all
from shedcheck.host.build_id import build_id
from shedcheck.host.gathering import Compared, cannot_be_a_record, files_of, gathered
from shedcheck.host.procedures import Plugin
from shedcheck.host.records import Records
from shedcheck.host.registry import Registry
from shedcheck.host.routing import Recommendation, recommend
from shedcheck.model.assessment import Assessment, File, LabFile
from shedcheck.model.errors import InputError, refusal
from shedcheck.model.messages import LANGUAGES, Language, Text, _, listed
from shedcheck.model.procedure import Procedure
from shedcheck.model.record import FORMAT, Record
from shedcheck.model.schema import Schema
from shedcheck.model.verification import Verification
from shedcheck.reading.sources import Source, load, load_all
from shedcheck.reports.report import ReportOptions
from shedcheck.reports.stationery import Stationery

if TYPE_CHECKING:
    import click

# An annotation such as "shedcheck.Survey" can be resolved, and loads nothing until then.
RecordFormat = Literal["xlsx", "xml", "json"]


class Validator:
    """Validates with its own choice of plugins: entry point names or plugin modules; by default, all installed.

    It holds no state from one call to the next, so threads may share it.
    """

    def __init__(self, plugins: Iterable[str | object] | None = None) -> None:
        self._chosen = None if plugins is None else tuple(plugins)
        self._registry = Registry(self._chosen)
        self._catalog = self._registry.catalog
        self._records = Records(self._registry)

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._pickled_choice,)

    @cached_property
    def _pickled_choice(self) -> bytes:
        """Bytes can key the workers' cache, as a plugin object may not."""
        import pickle

        return pickle.dumps(self._chosen and [(p.__name__,) if isinstance(p, ModuleType) else p for p in self._chosen])

    @property
    def plugins(self) -> list[Plugin]:
        """Each plugin's `name`, `version`, `procedures`, `hooks` and any `problems`."""
        self._registry.load_everything()
        return list(self._registry.plugins)

    def known_problems(self) -> list[str]:
        """What is wrong with the plugins. Unlike `plugins`, it loads nothing that is not yet in use."""
        return [f"Plugin {plugin.name}: {problem}" for plugin in self._registry.plugins for problem in plugin.problems]

    @property
    def procedures(self) -> Mapping[str, Procedure]:
        return MappingProxyType(self._registry.procedures)

    @cached_property
    def catalog(self) -> Catalog:
        """The translations of the host and its plugins, for text that no assessment carries."""
        return self._catalog

    def describe_procedures(self) -> list[describe.ProcedureInfo]:
        owners = self._registry.owners
        return [describe.procedure_info(each, owners[id].name, self._catalog) for id, each in self.procedures.items()]

    def describe_rules(self, procedure: str) -> list[describe.RuleInfo]:
        with self._translated():
            return describe.rules_info(self._records.schema(procedure), self._catalog)

    def describe_fields(self, procedure: str) -> list[describe.FieldInfo]:
        with self._translated():
            return describe.fields_info(self._records.schema(procedure), self._catalog)

    def describe_plans(self) -> list[describe.PlanInfo]:
        return [describe.plan_info(each, self._catalog) for each in self._registry.plans.values()]

    def commands(self) -> "list[click.Command]":
        """The subcommands that plugins add."""
        import click

        return [command for _plugin, command in self._registry.collect("shedcheck_commands", click.Command)]

    def validate(
        self,
        source: Source,
        parts: Iterable[Source] = (),
        *,
        procedure: str | None = None,
        test: str | int | None = None,
        lab: "shedcheck.Laboratory | None" = None,
    ) -> Assessment:
        """Judge one record. `procedure` judges it under another procedure than the one that it names.

        `test` chooses among several in one document, by its number from 1 or its name.
        From `lab` it takes the calibrations, fuel and family data that were in force.
        """
        return self._judged(source, parts, procedure, test, lab)[1]

    def validate_folder(
        self,
        files: Iterable[Source],
        parts: Iterable[Source] = (),
        *,
        procedure: str | None = None,
        test: str | int | None = None,
        lab: "shedcheck.Laboratory | None" = None,
    ) -> Assessment:
        """Judge the files of one test, in any order. What can be no part of it is left out of its `inputs`."""
        from shedcheck.host.choosing import Chooser

        with self._translated():
            own = [each for each in load_all(File("", b""), files)[1:] if not cannot_be_a_record(each.name)]
            added = load_all(File("", b""), parts)[1:]
            chooser = Chooser(self, added, procedure, None if test is None else str(test), False, lab)
            return chooser.required("", chooser.folder("", own))

    def laboratory(
        self,
        source: "str | os.PathLike[str] | Iterable[Source]",
        *,
        cache: "str | os.PathLike[str] | None" = None,
        index: bytes = b"",
    ) -> "shedcheck.Laboratory":
        """Read a laboratory's folder, or its files, for any number of tests.

        `cache` is a folder in which to keep the index, so that the next call reads only the files that changed.
        An earlier laboratory's `index` does the same.
        """
        from shedcheck.host.lab.index import read_laboratory

        plugins = self._registry.plugins
        build = repr([VERSION, *((each.name, each.version, build_id(each.package)) for each in plugins)])
        with self._translated():
            return read_laboratory(source, self._records, self._catalog, build, Path(cache) if cache else None, index)

    def survey(
        self,
        lab: "shedcheck.Laboratory",
        tests: Iterable[Compared] = (),
        *,
        on: date | None = None,
        procedure: str | None = None,
    ) -> "shedcheck.Survey":
        """What is due on a day, the control charts, and which `tests` ran between a good check and a failed one.

        `procedure` is the method for records that name none.
        """
        from shedcheck.host.lab.index import contents_of
        from shedcheck.host.lab.survey import Surveyor

        if isinstance(tests, str | bytes | Mapping):
            raise TypeError("tests is a list, even if there is only one")
        with self._translated():
            return Surveyor(self._records, self._catalog, contents_of(lab), on or date.today(), procedure).survey(tests)

    def _judged(
        self,
        source: Source,
        parts: Iterable[Source],
        procedure: str | None,
        test: str | int | None,
        lab: "shedcheck.Laboratory | None" = None,
    ) -> tuple[Record, Assessment]:
        with self._translated():
            files, procedure = gathered(source, parts, procedure, test)
            if lab is None and not any(isinstance(each, LabFile) for each in files):
                record = self._records.read(files, procedure)
                return record, self._assessed(record, files)
            from shedcheck.host.lab.index import contents_of
            from shedcheck.host.lab.taking import Taker, with_warnings

            contents = None if lab is None else contents_of(lab)
            taken = Taker(self._records, self._catalog, files, contents).take(procedure)
        return taken.record, with_warnings(self._assessed(taken.record, taken.files), taken, contents, self._catalog)

    def _assessed(self, record: Record, files: Sequence[File]) -> Assessment:
        owner = self._registry.owners[record.procedure]
        versions = {"shedcheck": VERSION, owner.name: owner.version, "build": build_id(owner.package)}
        schema = self._records.schema(record.procedure)
        return assess(record, schema, self._catalog, files, versions, self._records.markets(schema))

    def validate_many(
        self,
        sources: Iterable[Source],
        parts: Iterable[Source] = (),
        *,
        procedure: str | None = None,
        executor: Executor | None = None,
        lab: "shedcheck.Laboratory | None" = None,
    ) -> Iterator[Assessment | InputError]:
        """Each source's assessment, or why it has none, in order. `parts` are added to each."""
        with self._translated():
            shared = load_all(File("", b""), parts)[1:]

        def tasks() -> Iterator[Task[Assessment]]:
            for source in sources:
                try:
                    file = load(source)
                    yield file.name, partial(self.validate, file, shared, procedure=procedure, lab=lab)
                except InputError as error:
                    yield "", error

        for outcome in run_all(tasks(), executor):
            yield self._catalog.translated(outcome) if isinstance(outcome, InputError) else outcome

    def render(
        self,
        assessment: "Assessment | shedcheck.Comparison | shedcheck.Survey | shedcheck.Sample",
        report: str = "pdf",
        *,
        language: Language | None = None,
        issued: date | None = None,
        stationery: Stationery | None = None,
        everything: bool = False,
        short: bool = False,
    ) -> bytes:
        """Draw an assessment as `pdf`, `json`, `text`, `annotated` (the marked copy) or a plugin's report.

        A `short` PDF leaves out the passes. A comparison, a survey or a sample is drawn as one of the first three.
        """
        language = _checked(language or assessment.language)
        options = ReportOptions(language, self._catalog, issued or date.today(), stationery, everything, short)
        with self._translated():
            if not isinstance(assessment, Assessment):
                return deciding.drawn(assessment, report, options)
            if report not in self._registry.reports:
                raise ValueError(f"there is no report {report!r}; there are: {', '.join(self._registry.reports)}")
            return self._registry.reports[report].write(assessment, options)

    def request(
        self,
        assessment: Assessment,
        format: Literal["pdf", "text", "xlsx"] = "pdf",
        *,
        language: Language | None = None,
        issued: date | None = None,
        stationery: Stationery | None = None,
    ) -> bytes:
        """The letter that asks the laboratory for what is open. `xlsx` is the workbook for its reply, which is a part."""
        options = ReportOptions(
            _checked(language or assessment.language), self._catalog, issued or date.today(), stationery
        )
        with self._translated():
            return deciding.request(assessment, format, self._records.schema(assessment.procedure), options)

    def draft_review(self, assessment: Assessment, *, language: Language | None = None) -> bytes:
        """A review for a person to complete. What still holds of the assessment's own review is carried over."""
        from shedcheck.decisions.review_draft import draft_review

        return draft_review(assessment, self._catalog, _checked(language or assessment.language))

    def review(self, assessment: Assessment, reviews: Iterable[Source], *, skip_others: bool = False) -> Assessment:
        """The same assessment, with its review and any standing policies laid over it as `review`.

        A review of another submission is refused, or with `skip_others` left aside.
        """
        if isinstance(reviews, str | bytes | Mapping):
            raise TypeError("reviews is a list of sources, even if there is only one")
        with self._translated():
            return deciding.reviewed(assessment, [load(each, "review") for each in reviews], skip_others)

    def compare(
        self, old: Compared, new: Compared, *, procedure: str | None = None, lab: "shedcheck.Laboratory | None" = None
    ) -> "shedcheck.Comparison":
        """What changed. Each side is a record, a folder, a report of ours, a record and its parts, or a fresh assessment."""
        from shedcheck.decisions.comparing import Judged, compare

        def judged(side: Compared) -> Judged:
            with self._translated():
                main, *parts = files_of(side, self._records.is_logger)
            own = side.procedure if isinstance(side, Assessment) else None
            record, assessment = self._judged(main, parts, procedure or own, None, lab)
            return Judged(record, self._records.schema(record.procedure), assessment)

        before, after = judged(old), judged(new)
        return compare(before, after, Phrasebook(self._catalog.reworded(after.schema.procedure.wording)))

    def sample(self, assessments: Iterable[Assessment], plan: str) -> "shedcheck.Sample":
        """The decision on several vehicles of one family, under one of `describe_plans`."""
        from shedcheck.decisions.sampling import decide

        with self._translated():
            if plan not in (plans := self._registry.plans):
                raise refusal("", _("There is no plan “{name}”. There are: {ids}.", name=plan[:80], ids=listed(plans)))
            return decide(list(assessments), plans[plan], self._catalog)

    def across(self, assessments: Iterable[Assessment]) -> list[Assessment]:
        """The same, each with `batch_warnings` of the others that share its data, report number or vehicle."""
        return deciding.across(list(assessments), self._catalog)

    def summary(
        self,
        outcomes: Iterable[Assessment | InputError],
        format: Literal["xlsx", "jsonl", "text"] = "xlsx",
        *,
        language: Language | None = None,
    ) -> bytes:
        """Many results side by side, such as those of `validate_many`."""
        return deciding.summary(outcomes, format, self._catalog, _checked(language or "en"))

    def sign(self, pdf: bytes, key: Source, passphrase: str = "", *, timestamp_url: str | None = None) -> bytes:
        """A report or a package with one more PAdES signature, from a PKCS#12 key. Needs the `sign` extra.

        `timestamp_url` names an RFC 3161 authority, which is sent the signature's hash and nothing else.
        """
        from shedcheck.evidence.packaging import with_cover_signed
        from shedcheck.evidence.signing import sign

        with self._translated():
            add = partial(sign, key=load(key, "key"), passphrase=passphrase, timestamp_url=timestamp_url)
            return with_cover_signed(File("", pdf), add) if pdf.startswith(b"PK") else add(pdf)

    def verify(self, report: Source, trust: Iterable[Source] = ()) -> Verification:
        """Check a PDF report or a package. `trust` are the root certificates that may vouch for a signer."""
        from shedcheck.evidence.verification import verify

        with self._translated():
            file, *roots = load_all(report, trust)
            return verify(
                file,
                roots,
                lambda files, procedure: self.validate(files[0], files[1:], procedure=procedure),
                self._catalog,
            )

    def package(
        self,
        assessments: Iterable[Assessment],
        documents: Iterable[Source] = (),
        *,
        language: Language | None = None,
        issued: date | None = None,
        stationery: Stationery | None = None,
        sign: Callable[[bytes], bytes] | None = None,
    ) -> bytes:
        """One zip of a vehicle family's reports, originals and supporting documents. `sign` is applied to each PDF."""
        from shedcheck.evidence.packaging import build_package

        records = self.across(assessments)
        if not records or not all(each.files for each in records):
            raise ValueError("a package needs at least one assessment, each fresh from validate")
        options = ReportOptions(
            _checked(language or records[0].language), self._catalog, issued or date.today(), stationery
        )
        draw = partial(self.render, language=options.language, issued=options.issued, stationery=stationery)
        with self._translated():
            return build_package(records, [load(each, "document") for each in documents], options, draw, sign or bytes)

    def accept(
        self,
        source: Source,
        parts: Iterable[Source] = (),
        *,
        procedure: str | None = None,
        test: str | int | None = None,
    ) -> bytes:
        """The mapping that accepts what `validate` inferred from these files. Add it as a part from then on."""
        with self._translated():
            files, procedure = gathered(source, parts, procedure, test)
            own = [each for each in files if not isinstance(each, LabFile)]
            return self._records.accept(own or files, procedure).encode()

    def draft_mapping(self, source: Source, *, procedure: str | None = None) -> bytes:
        """A mapping for a person to complete. It lists what could not be placed."""
        with self._translated():
            return self._records.draft_mapping(load(source), procedure).encode()

    def correct(
        self,
        source: Source,
        parts: Iterable[Source] = (),
        *,
        corrections: Mapping[str, Any],
        mapping: Source | None = None,
        procedure: str | None = None,
        test: str | int | None = None,
    ) -> bytes:
        """The `mapping` so far, or a new one, with what a person accepted or pointed at in a `view`."""
        from shedcheck.host.correcting import corrected_mapping

        with self._translated():
            files, procedure = gathered(source, parts, procedure, test)
            earlier = None if mapping is None else load(mapping, "mapping")
            own = [files[0], *(each for each in files[1:] if not isinstance(each, LabFile))]
            return corrected_mapping(self._records, own, earlier, corrections, procedure).encode()

    def extract(self, source: Source) -> bytes:
        """What was read from a PDF, a Word file or a scan; nothing for another file. It serves as the `File`'s `extract`."""
        from shedcheck.reading.formats.documents.extracts import extract_of
        from shedcheck.reading.formats.workbook import Paper

        with self._translated():
            document = self._records.document(load(source), {})
        return extract_of(document) if isinstance(document, Paper) else b""

    def view(self, source: Source, *, procedure: str | None = None, start: int = 0) -> Mapping[str, Any]:
        """A file's `sheets`, a thousand rows from `start`, with its `pages` and its `logs`."""
        from shedcheck.reading.viewing import view_of

        with self._translated():
            labels = self._records.labels(procedure) if procedure else self._records.labels_with_logs()
            return view_of(file := load(source), self._records.document(file, {}), labels, max(0, start))

    def draw_page(self, source: Source, number: int = 1) -> bytes:
        """A page of a PDF or a picture, as JPEG."""
        from shedcheck.reading.formats.documents.pictures import page_picture

        with self._translated():
            return page_picture(load(source), number)

    def is_logger(self, source: Source) -> bool:
        """Whether the file holds a logger's rows and nothing else of a test, so that it can only be a part."""
        with self._translated():
            return self._records.is_logger(load(source))

    def template(
        self,
        procedure: str,
        *,
        language: Language | None = None,
        example: bool = False,
        format: RecordFormat = "xlsx",
        answers: Mapping[str, object] | None = None,
        lab: "shedcheck.Laboratory | None" = None,
        family: bool = False,
    ) -> bytes:
        """A blank record, or with `example` a complete, synthetic, conforming one.

        With `answers` by their keys, or with `lab`, it leaves out what is known, does not apply or can be derived.
        With `family`, it is the record that a laboratory's folder keeps for a vehicle family.
        """
        with self._translated():
            schema = self._records.schema(procedure)
            if answers is None and lab is None and not family:
                blank = Record(procedure, procedure)
                return self._write(
                    self._records.read(load_all(_example(schema), ()), None) if example else blank, format, language
                )
            if example:
                raise ValueError("an example is whole, and takes no answers, lab or family")
            from shedcheck.host.short_template import family_template, short_template

            if family:
                record, keys = family_template(self._records, schema, answers or {})
            else:
                record, keys = short_template(self._records, self._catalog, schema, answers or {}, lab)
        return self._write(record, format, language, keys)

    def convert(
        self, source: Source, format: RecordFormat, parts: Iterable[Source] = (), *, language: Language | None = None
    ) -> bytes:
        """The same record in one of our formats. What `validate` warns that it did not read is not carried over."""
        with self._translated():
            files, procedure = gathered(source, parts, None, None)
            if any(isinstance(each, LabFile) for each in files):
                return self._write(self._judged(files[0], files[1:], procedure, None)[0], format, language)
            return self._write(self._records.read(files, procedure), format, language)

    def schema(self, procedure: str, format: Literal["json", "xsd"] = "json") -> bytes:
        """A record's schema. With `result` in place of a procedure, the JSON Schema of `Assessment.to_dict`."""
        from shedcheck.writing import schemas

        if procedure == "result" and procedure not in self.procedures:
            if format != "json":
                raise self._catalog.translated(refusal("", _("A result has a JSON Schema only.")))
            return schemas.result_schema()
        with self._translated():
            return {"json": schemas.json_schema, "xsd": schemas.xml_schema}[format](self._records.schema(procedure))

    def which(
        self,
        vehicle: str,
        *,
        market: str = "tw",
        standard: str | None = None,
        market_date: date | None = None,
        annual_units: int | None = None,
    ) -> list[Recommendation]:
        """The procedures for a kind of vehicle under a standard or on a market date, with the evidence to ask for."""
        with self._translated():
            rows = [row for row in self._registry.applicability if row.procedure in self.procedures]
            return recommend(
                rows, self._records.schema, self._catalog, vehicle, market, standard, market_date, annual_units
            )

    @contextmanager
    def _translated(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self._catalog.translated(error) from None

    def _write(
        self, record: Record, format: RecordFormat, language: Language | None, only: Mapping[str, Text] | None = None
    ) -> bytes:
        schema = self._records.schema(record.procedure)
        if format == "xlsx":
            from shedcheck.writing.workbook import write_workbook

            return write_workbook(record, schema, self._catalog, _checked(language or schema.procedure.language), only)
        if format not in ("json", "xml"):
            raise ValueError(f"a record is written as xlsx, xml or json, not {format!r}")
        from shedcheck.writing import tree

        return tree.write_json(record, schema) if format == "json" else tree.write_xml(record, schema)


def for_package(
    validator: Validator,
    source: Source,
    parts: Sequence[Source],
    procedure: str | None,
    lab: "shedcheck.Laboratory | None",
    test: str | None = None,
) -> Assessment:
    """A family's crankcase record keeps its own procedure when the evaporative ones are judged under another."""
    assessment, known = validator.validate(source, parts, procedure=procedure, test=test, lab=lab), validator.procedures
    if known[assessment.procedure].results and not known[assessment.filed_as].results:
        return validator.validate(source, parts, test=test, lab=lab)
    return assessment


def _checked(language: Language) -> Language:
    if language not in LANGUAGES:
        raise ValueError(f"the language is one of {', '.join(LANGUAGES)}, not {language!r}")
    return language


def _example(schema: Schema) -> dict[str, Any]:
    declared = [key for key in schema.fields if key.startswith("declarations.")]
    values = {**dict.fromkeys(declared, True), **schema.procedure.example()}
    return {"format": FORMAT, "procedure": schema.procedure.id, **{k: v for k, v in values.items() if v is not None}}


@cache
def default_validator() -> Validator:
    return Validator()


@cache
def _restored(choice: bytes | tuple[object, ...] | None) -> Validator:
    """A worker process builds each validator once, however many tasks carry it."""
    import pickle

    chosen = pickle.loads(choice) if isinstance(choice, bytes) else choice
    if chosen is None:
        return default_validator()
    return Validator(importlib.import_module(each[0]) if isinstance(each, tuple) else each for each in chosen)
