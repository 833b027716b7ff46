"""Deciding which of the record's instruments a calibration certificate is for."""

from collections.abc import Sequence

from shedcheck.model.copies import replace
from shedcheck.model.messages import _, listed
from shedcheck.reading.claims import Fragment, Raw
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.text import is_blank


def attribute_certificates(fragments: Sequence[Fragment], labels: Labels) -> None:
    """The instrument whose id the certificate names; or, if that quantity's main instrument has no id, that one."""
    ids = {
        key.removesuffix(".id"): str(raw.value).strip().removesuffix(".0")
        for fragment in fragments
        for key, raw in fragment.values
        if key.startswith("instruments.") and key.endswith(".id") and not is_blank(raw.value)
    }
    for fragment in fragments:
        if not (certificate := fragment.certificate):
            continue
        main = f"instruments.{certificate.quantity}"
        named = [key for key, id in ids.items() if id in certificate.ids and key.endswith(certificate.quantity)]
        if not named and main in ids:
            text = _(
                "The certificate is for {ids}, and the record's instrument is {id}. Correct the id, or leave the certificate out.",
                ids=listed(certificate.ids),
                id=ids[main],
            )
            fragment.refuse(certificate.points.at, text)
            continue
        for key in named or [main]:
            if f"{key}.errors" not in labels.tables:
                fragment.notice(
                    "", _("This procedure has no accuracy clause for this instrument, so the certificate was not used.")
                )
                continue
            if not named and certificate.ids:
                fragment.values.append((f"{key}.id", Raw(certificate.ids[0], certificate.points.at)))
            fragment.values += [(f"{key}.{name}", raw) for name, raw in certificate.values.items()]
            fragment.tables.append(replace(certificate.points, keys=(f"{key}.errors",)))
