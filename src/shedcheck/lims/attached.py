"""Which of a sample's attachments are data, and which are reports of ours."""

import re
from collections.abc import Sequence
from fnmatch import fnmatch

from shedcheck import Assessment, File, InputError, Problem, Validator
from shedcheck.lims.client import name_of
from shedcheck.lims.site import Item
from shedcheck.model.errors import DAMAGED, EMPTY, NOTHING_FOUND, UNKNOWN_FORMAT

MARK = "shedcheck report"
_NAME_IN_FIRST_RELEASE = re.compile(r"shedcheck-[0-9a-f]{12}\.pdf")
_NOT_DATA = re.compile(
    r".*\.(pdf|docx?|odt|rtf|pptx?|odp|png|jpe?g|gif|tiff?|bmp|webp|hei[cf]|avif|svg|eml|msg|mbox|mp[34]|mov|avi|zip|7z|rar|toml)",
    re.IGNORECASE | re.DOTALL,
)
_DATA = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".xml", ".json")
_NOT_DATA_TYPES = ("image/", "video/", "audio/", "message/")


def is_ours(attachment: Item) -> bool:
    return str(attachment.get("AttachmentKeys")).startswith(MARK) or bool(
        _NAME_IN_FIRST_RELEASE.fullmatch(name_of(attachment))
    )


def is_wanted(attachment: Item, patterns: Sequence[str]) -> bool:
    name = name_of(attachment)
    if not name:
        return False
    if patterns:
        # A pattern such as “run*” is not meant for the run's photograph, and “*.pdf” is meant for documents.
        chosen = [pattern for pattern in patterns if fnmatch(name, pattern)]
        if not chosen or any(_NOT_DATA.fullmatch(pattern) for pattern in chosen):
            return bool(chosen)
    kind = attachment["AttachmentFile"].get("content_type") or ""
    return not (_NOT_DATA.fullmatch(name) or kind.startswith(_NOT_DATA_TYPES))


def _is_no_data(problem: Problem) -> bool:
    unopened = problem.text in (DAMAGED, EMPTY, UNKNOWN_FORMAT)
    return not problem.file.lower().endswith(_DATA) if unopened else problem.text == NOTHING_FOUND


def assess(
    validator: Validator, sample: File, attached: Sequence[File], parts: Sequence[File]
) -> tuple[Assessment, list[str]]:
    """With the names of the attachments that hold nothing of a record. A damaged one still stops the check."""
    idle: list[str] = []
    while True:
        used = [file for file in attached if file.name not in idle]
        try:
            return validator.validate(sample, [*used, *parts]), idle
        except InputError as error:
            empty = {problem.file for problem in error.problems if _is_no_data(problem)}
            if not (more := [file.name for file in used if file.name in empty]):
                raise
            idle += more
