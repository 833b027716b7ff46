"""Completing a drafted review as a person would."""

import tomllib

from support import VALIDATOR

GROUNDS = {"decision": "accepted", "reason": "It cannot favour the vehicle.", "reference": "Memo 12"}


def completed(assessment, decision="accepted", accept=(), areas=(), returned=(), **heading):
    tree = tomllib.loads(VALIDATOR.draft_review(assessment).decode())
    tree["review"] |= {"body": "Example Body", "number": "EB-1", "decision": decision, **heading}
    for entry in tree.get("finding", ()):
        entry |= GROUNDS if entry["rule"] in accept else {}
        entry |= {"decision": "returned", "reason": "Please repeat it."} if entry["rule"] in returned else {}
    for entry in tree.get("area", ()):
        entry["accreditation"] = "TAF 0000" if entry["id"] in areas else entry["accreditation"]
    return tree


def reviewed(assessment, *reviews, **options):
    return VALIDATOR.review(assessment, reviews, **options)
