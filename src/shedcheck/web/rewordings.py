"""Messages that name a command, a flag or a mapping's setting, and what the page says in their place.

A result keeps the first wording, so that it is the same wherever it was made. The page knows some by a name.
"""

from shedcheck.model.messages import Message, _

REWORDINGS: list[tuple[str, Message, Message]] = [
    ("", _("A later stage applies. “shedcheck which” names it."), _("A later stage applies. Choose its procedure.")),
    (
        "",
        _("At least one row a minute. Paste the logger's rows here, or add its file with --with."),
        _("At least one row a minute. Add the logger's file."),
    ),
    ("", _("It holds only one test. Leave out --test."), _("It holds only one test. Remove it, and add it again.")),
    (
        "several_tests",
        _("It holds {count} tests ({tests}). Choose one with --test, by its number or its name."),
        _("It holds {count} tests ({tests}). Choose one."),
    ),
    (
        "",
        _(
            "It is not clear what these channels measure: {channels}. “shedcheck map” drafts a mapping in which to say so."
        ),
        _(
            "It is not clear what these channels measure: {channels}. Give them their roles under “Channels” on the laboratory's page."
        ),
    ),
    (
        "",
        _(
            "Its times run for {minutes} min from a start that is not stated, and no phase lasts that long. Put a row “Start time” above the headings, or give start in a mapping."
        ),
        _(
            "Its times run for {minutes} min from a start that is not stated, and no phase lasts that long. Give its start under “Channels” on the laboratory's page."
        ),
    ),
    (
        "",
        _("Its values were inferred. Compare them with the file, then accept them with “shedcheck accept”."),
        _("Its values were inferred. Check it as a test of its own, and accept them there."),
    ),
    (
        "",
        _("No part of a record was found here. Use the template's labels, or a mapping."),
        _("No part of a test was found here. Remove the file, or point at its values on the laboratory's page."),
    ),
    (
        "",
        _("No record of “{id}” names a procedure, so its checks were not judged. Choose one with --as."),
        _("No record of “{id}” names a procedure, so its checks were not judged. Open one of its tests first."),
    ),
    (
        "",
        _("No record was found: nothing names a procedure. Start from “shedcheck template”, or add a mapping."),
        _("No test was recognised. Choose its procedure, or start from a template."),
    ),
    (
        "likely",
        _("The files do not say which procedure applies. The likely ones are: {ids}. Choose one with --as."),
        _("The files do not say which procedure applies. Choose one."),
    ),
    (
        "",
        _('The logger\'s interval cannot be read. Give step in a mapping, such as "60 s".'),
        _("The logger's interval cannot be read. Give it under “Channels” on the laboratory's page."),
    ),
    (
        "",
        _("The review cannot be read: {reason}. Correct it, or draft it with “shedcheck review”."),
        _("The review cannot be read: {reason}. Correct it."),
    ),
    (
        "",
        _("The time zone “{text}” is not known. Give it as zone in a mapping, like +08:00."),
        _("The time zone “{text}” is not known. Give it under “Channels” on the laboratory's page."),
    ),
    (
        "",
        _("The work took longer than {seconds} s and was stopped. Use the command line for this file."),
        _(
            "The work took longer than {seconds} s and was stopped. Leave out the pages or rows that the test does not need."
        ),
    ),
    (
        "",
        _("There is no procedure “{name}”; the nearest is “{nearest}”. “shedcheck procedures” lists them all."),
        _("There is no procedure “{name}”; the nearest is “{nearest}”. Correct it in the file."),
    ),
    (
        "",
        _("This is a logger's file, and no test. Add it to its record with --with, or use --by-folder."),
        _("This is a logger's file, and no test. Add its record."),
    ),
    ("", _("This is a mapping. Add it to a record with --with."), _("This is a mapping. Add the test's files.")),
    (
        "",
        _("This is a scan or a photograph. To read it, install the “ocr” extra: pip install 'shedcheck[ocr]'."),
        _(
            "This is a scan or a photograph, and this service cannot read those. Ask for the original file, or type the figures."
        ),
    ),
    (
        "",
        _("This page is a picture, and was not read. Install shedcheck with the “ocr” extra to read it."),
        _("This page is a picture, and this service cannot read those."),
    ),
    (
        "inferred",
        _(
            "Values that were inferred from the laboratory's own words: {count}. Compare them with the file, then accept them with “shedcheck accept”."
        ),
        _(
            "Values that were inferred from the laboratory's own words: {count}. Compare them with the file, then accept them."
        ),
    ),
    (
        "",
        _("“shedcheck lab” names {count} more."),
        _("“Due dates”, among the laboratory's records, names {count} more."),
    ),
    (
        "",
        _("“{name}” looks like “{label}”, which the mapping does not name. Add it to the mapping."),
        _("“{name}” looks like “{label}”, and has no role yet. Give it one under “Channels” on the laboratory's page."),
    ),
    (
        "",
        _("“{text}” could be more than one date. Write it like 2026-03-10, or set date_order in a mapping."),
        _("“{text}” could be more than one date. Say how dates are written, under “Values” on the laboratory's page."),
    ),
]
