"""Taking each folder, on disk or in a zip, as one test."""

from collections.abc import Callable, Sequence
from pathlib import PurePath

from shedcheck.cli.archives import Item
from shedcheck.model.assessment import File
from shedcheck.model.errors import InputError


def _is_mapping(item: Item) -> bool:
    return item.name.lower().endswith(".toml")


def tests_by_folder(items: Sequence[Item], is_logger: Callable[[File], bool]) -> list[Item]:
    """A folder of loggers' files belongs to the test above it. A folder of mappings alone serves the tests below it."""
    folders: dict[PurePath, list[Item]] = {}
    for item in items:
        folders.setdefault(PurePath(item.name).parent, []).append(item)
    shared = {folder: folders.pop(folder) for folder, files in [*folders.items()] if all(map(_is_mapping, files))}

    def only_logs(files: list[Item]) -> bool:
        try:
            return all(_is_mapping(item) or is_logger(item.read()) for item in files)
        except InputError:
            return False

    for folder in sorted(folders, key=lambda each: -len(each.parts)):
        if folder.parent != folder and folder.parent in folders and only_logs(folders[folder]):
            folders[folder.parent] += folders.pop(folder)
    tests = []
    for folder, files in folders.items():
        within = PurePath(files[0].within).parent.as_posix()
        above = [item for parent in folder.parents for item in shared.get(parent, ())]
        first, *others = sorted([*files, *above], key=_is_mapping)
        name = within if within != "." else folder.name.removesuffix(".zip") or "test"
        # The ending gives way to that of each report, so a dot in the folder's name is kept.
        tests.append(Item(str(folder), f"{name}.folder", first.read, tuple(item.read for item in others)))
    return tests
