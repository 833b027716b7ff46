"""Write the reference pages under docs/ from the plugins. With --check, fail if one is stale."""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from shedcheck import FieldInfo, RuleInfo, Validator

DOCS = Path(__file__).parents[1] / "docs"
_BREACHES = {"warning": "A breach only warns.", "missing": "Cross-check."}
_KINDS = {"count": "whole number", "flag": "yes or no", "moment": "date and time", "day": "date"}


def table(headings: str, rows: Iterable[Iterable[object]]) -> Iterator[str]:
    yield f"| {headings} |"
    yield "|---" * (headings.count("|") + 1) + "|"
    for row in rows:
        yield "| " + " | ".join(str(cell).replace("|", "\\|").replace("<", "&lt;") for cell in row) + " |"
    yield ""


def rule_row(rule: RuleInfo) -> list[str]:
    notes = [
        *(f"**Unconfirmed:** {n['text']}" if n["kind"] == "unconfirmed" else n["text"] for n in rule["notes"]),
        *(f"Exempt: {reason}" for reason in rule["exemptions"]),
    ]
    if rule["on_failure"] == "missing":
        notes = [note for note in notes if not note.startswith("A cross-check")]
    remarks = " ".join(filter(None, [_BREACHES.get(rule["on_failure"]), *notes]))
    return [f"`{rule['id']}`", rule["title"], rule["required"], rule["clause"], remarks]


def rules_page(validator: Validator, name: str, procedures: list[str]) -> Iterator[str]:
    yield from (f"# Rules of the plugin `{name}`", "", "Written by `make docs`.", "")
    yield from (f"- [{id}](#{id}): {validator.procedures[id].title}" for id in procedures)
    for id in procedures:
        procedure = validator.procedures[id]
        yield from ("", f"## {id}", "")
        yield from (f"{remark}\n" for remark in procedure.remarks if not hasattr(remark, "evaluate"))
        yield from table("Rule | What | Required | Clause | Notes", map(rule_row, validator.describe_rules(id)))
        yield from ("Not checked:", "")
        yield from table("Clause | Reason", ((each.clause, each.reason) for each in procedure.unchecked))


def field_row(field: FieldInfo) -> tuple[str, ...]:
    key = f"{field['table']}[].{field['key']}" if field["table"] else field["key"]
    kind = ", ".join(f"`{choice}`" for choice in field["choices"]) or _KINDS.get(field["kind"], field["kind"])
    return f"`{key}`", field["label"], field["unit"] or kind, field["hint"]


def fields_page(name: str, fields: list[FieldInfo]) -> Iterator[str]:
    yield from (f"# Fields of the plugin `{name}`", "")
    yield "Written by `make docs`. `[]` marks a table. `shedcheck schema PROCEDURE` gives one procedure's own fields.\n"
    yield from table(
        "Key | Label | Unit or kind | Hint", sorted(dict.fromkeys(map(field_row, fields)), key=lambda row: row[0])
    )


def pages() -> Iterator[tuple[Path, str]]:
    validator = Validator()
    for plugin in (plugin for plugin in validator.plugins if plugin.procedures):
        fields = [field for id in plugin.procedures for field in validator.describe_fields(id)]
        yield DOCS / f"rules/{plugin.name}.md", "\n".join(rules_page(validator, plugin.name, plugin.procedures))
        yield DOCS / f"fields/{plugin.name}.md", "\n".join(fields_page(plugin.name, fields))


def main() -> None:
    for path, text in pages():
        if "--check" not in sys.argv:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        elif not path.exists() or path.read_text(encoding="utf-8") != text:
            sys.exit(f"{path.relative_to(DOCS.parent)} is stale. Run: make docs")


if __name__ == "__main__":
    main()
