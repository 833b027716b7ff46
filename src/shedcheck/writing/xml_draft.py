"""The XPaths of the labels that are recognised in a laboratory's own XML."""

from collections import Counter
from collections.abc import Iterator

from shedcheck.reading.formats.xml_file import Element, line_of, local_name
from shedcheck.reading.labels import META, Labels
from shedcheck.writing.mapping_draft import Draft


def draft_from_xml(root: Element, labels: Labels, draft: Draft) -> None:
    def step(element: Element) -> str:
        uri = element.nsmap.get(element.prefix)
        prefix = draft.namespaces.setdefault(uri, f"n{len(draft.namespaces) + 1}") + ":" if uri else ""
        return prefix + local_name(element)

    def path(element: Element) -> str:
        return "/" + "/".join(map(step, [*reversed(list(element.iterancestors())), element]))

    def candidates(element: Element) -> Iterator[tuple[str, str]]:
        """Each name, with the XPath of the value that it names."""
        yield from ((name, f"{path(element)}/@{name}") for name in element.attrib if "}" not in name)
        if (element.text or "").strip():
            yield local_name(element), path(element)
        holder = next((f"/@{name}" for name in element.attrib if labels.headings.key(name) == "value"), "")
        holder = holder or next(
            (f"/{step(child)}" for child in element if labels.headings.key(local_name(child)) == "value"), ""
        )
        names = [(f"@{name}", value) for name, value in element.items() if "}" not in name] + [
            (step(c), c.text or "") for c in element[:12]
        ]
        if holder or (element.text or "").strip():
            yield from (
                (value, f"{path(element)}[{name}='{value}']{holder}") for name, value in names if "'" not in value
            )

    elements = [element for element, _count in zip(root.iter(), range(20_000), strict=False)]
    found = [
        (element, key, xpath)
        for element in elements
        for name, xpath in candidates(element)
        if (key := labels.field_index.key(name))
    ]
    times = Counter(xpath for _element, _key, xpath in found)
    placed = set()
    for element, key, xpath in found:
        if times[xpath] == 1 and key not in META and key not in draft.fields:
            own_unit = next((name for name in element.attrib if labels.headings.key(name) == "unit"), "")
            draft.fields[key] = {"xpath": xpath, "unit_xpath": own_unit and f"ancestor-or-self::*/@{own_unit}"}
            placed |= {element, *element}
    seen = {
        f"{path(e)} {' '.join(e.attrib.values())[:60]}": e for e in reversed(elements) if e not in placed and not len(e)
    }
    draft.unplaced += [f"{line_of(element)}: {text}" for text, element in reversed(seen.items())]
