"""Which of the files in a folder are a test, and which are passed over."""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from shedcheck.host.gathering import candidates_to_lead, is_a_setting, is_our_report, is_review
from shedcheck.model.assessment import Assessment, File
from shedcheck.model.copies import replace
from shedcheck.model.errors import NO_RECORD, NOTHING_FOUND, InputError, MissingExtra, Problem, refusal
from shedcheck.model.messages import Text, _, sentences
from shedcheck.reading.formats.documents.kinds import is_document

if TYPE_CHECKING:
    from shedcheck import Laboratory, Validator

_LOGGER = _("This is a logger's file, and no test. Add it to its record with --with, or use --by-folder.")
_OURS = _("This is a report of ours, so it was passed over. Name it to check the files that it carries.")
_NO_TEST = _("No test was recognised in this document, so it was passed over. If it holds one, check it on its own.")


def _has_no_record(error: InputError, names: Collection[str]) -> bool:
    return all(each.text in (NO_RECORD, NOTHING_FOUND) and each.file in names for each in error.problems)


def _below(folder: str, name: str) -> str:
    return f"{folder}/{name}" if folder else name


def _claims_from(file: File, assessment: Assessment) -> int:
    """A place in the main file has no file's name before it."""
    parts = tuple(f"{each.name}: " for each in assessment.inputs[1:])
    if file.name == assessment.inputs[0].name:
        return sum(not claim.place.startswith(parts) for claim in assessment.claims)
    return sum(claim.place.startswith(f"{file.name}: ") for claim in assessment.claims)


class Chooser:
    """A document that merely lies in a folder stops nothing: it is named in `passed_over`."""

    def __init__(
        self,
        validator: "Validator",
        parts: Sequence[File],
        procedure: str | None,
        test: str | None,
        many: bool,
        lab: "Laboratory | None",
    ) -> None:
        self._parts, self._procedure, self._test, self._many = parts, procedure, test, many
        self._validator, self._lab = validator, lab
        self.passed_over: list[Problem] = []

    def _pass_over(self, name: str, text: Text) -> None:
        self.passed_over.append(Problem(name, "", text))

    def _pass_over_scan(self, name: str, error: MissingExtra) -> None:
        self._pass_over(name, sentences([_("This was passed over."), error.problems[0].text]))

    def _validate(self, main: File, files: Sequence[File] = ()) -> Assessment:
        parts = [*(file for file in files if file is not main), *self._parts]
        return self._validator.validate(main, parts, procedure=self._procedure, test=self._test, lab=self._lab)

    def _led_by_its_record(self, name: str, files: Sequence[File]) -> Assessment:
        """Of documents, the fullest leads."""
        ordered = candidates_to_lead(files)
        if not (main := next((file for file in ordered if not self._validator.is_logger(file)), None)):
            raise refusal(name, _("It holds only a logger's files. Put the test's record in the same folder."))
        assessment = self._validate(main, files)
        if is_document(main):
            fullest = max(filter(is_document, ordered), key=lambda file: _claims_from(file, assessment))
            return assessment if fullest is main else self._validate(fullest, files)
        return assessment

    def folder(self, name: str, files: Sequence[File]) -> Assessment | None:
        own = {file.name for file in files}
        try:
            ours = [file for file in files if is_our_report(file)]
            for file in ours:
                self._pass_over(_below(name, file.name), _OURS)
            left = [file for file in files if file not in ours and not is_review(file)]
            while not all(map(is_a_setting, left)):
                try:
                    return self._led_by_its_record(name, left)
                except MissingExtra as error:
                    if not (scan := next((file for file in left if file.name == error.problems[0].file), None)):
                        raise
                    self._pass_over_scan(_below(name, scan.name), error)
                    left.remove(scan)
        except InputError as error:
            if not (_has_no_record(error, own) and all(is_document(file) or is_a_setting(file) for file in files)):
                problems = [replace(p, file=_below(name, p.file)) if p.file in own else p for p in error.problems]
                raise InputError(problems, error.language) from None
            self._pass_over(name, _NO_TEST)
        return None

    def _found_document(self, name: str, file: File) -> Assessment | None:
        if is_our_report(file):
            self._pass_over(name, _OURS)
            return None
        try:
            assessment = self._validate(file)
            if _claims_from(file, assessment):
                return assessment
        except MissingExtra as error:
            if error.problems[0].file != file.name:
                raise
            self._pass_over_scan(name, error)
            return None
        except InputError as error:
            if not _has_no_record(error, [file.name]):
                raise
        self._pass_over(name, _NO_TEST)
        return None

    def file(self, name: str, file: File, found: bool) -> Assessment | None:
        """A logger's file is no test. Alone, it may still come first, with its record as a part."""
        if found and is_document(file):
            return self._found_document(name, file)
        try:
            assessment = self._validate(file)
        except InputError:
            if not ((self._many or not self._parts) and self._validator.is_logger(file)):
                raise
        else:
            parts = tuple(each.name for each in assessment.inputs[1:] if self._many or each.from_lab)
            told = (c for c in assessment.claims if not (".log." in c.key or c.key.startswith("report.")))
            if any(not claim.place.startswith(parts) for claim in told) or not self._validator.is_logger(file):
                return assessment
        self._pass_over(name, _LOGGER)
        return None

    def required(self, name: str, found: Assessment | None) -> Assessment:
        if not found:
            raise InputError(self.passed_over) if self.passed_over else refusal(name, _("There is no record in it."))
        return found
