"""Deciding which of the record's instruments a calibration certificate is for."""

from collections.abc import Mapping, Sequence

from shedcheck.model.copies import replace
from shedcheck.model.messages import _, listed
from shedcheck.reading.claims import Fragment, Raw
from shedcheck.reading.labels import Labels
from shedcheck.reading.spelling.text import is_blank

_SEVERAL = _("The certificate covers several instruments. Give, in the record, the id of the one that was used.")


def _attribute(fragment: Fragment, ids: Mapping[str, str], labels: Labels) -> None:
    certificates = [fragment.certificate, *fragment.certificate.others] if fragment.certificate else []
    named = [
        (key, each)
        for each in certificates
        for key, id in ids.items()
        if id in each.ids and key.endswith(each.quantity)
    ]
    for certificate in certificates:
        main = f"instruments.{certificate.quantity}"
        if any(each.quantity == certificate.quantity for _key, each in named):
            continue
        if main in ids:
            # Beside a quantity that is of use, another instrument's is no mistake.
            if not named:
                text = _(
                    "The certificate is for {ids}, and the record's instrument is {id}. Correct the id, or leave the certificate out.",
                    ids=listed(certificate.ids),
                    id=ids[main],
                )
                fragment.refuse(certificate.points.at, text)
            continue
        named.append((main, certificate))
        if sum(each.quantity == certificate.quantity for each in certificates) > 1:
            fragment.refuse(certificate.points.at, _SEVERAL)
        elif certificate.ids and f"{main}.errors" in labels.tables:
            fragment.values.append((f"{main}.id", Raw(certificate.ids[0], certificate.points.at)))
    for key, certificate in named:
        if f"{key}.errors" not in labels.tables:
            fragment.notice(
                "", _("This procedure has no accuracy clause for this instrument, so the certificate was not used.")
            )
        elif sum(other == key for other, _each in named) > 1:
            fragment.refuse(certificate.points.at, _SEVERAL)
        else:
            fragment.values += [(f"{key}.{name}", raw) for name, raw in certificate.values.items()]
            fragment.tables.append(replace(certificate.points, keys=(f"{key}.errors",)))


def attribute_certificates(fragments: Sequence[Fragment], labels: Labels) -> None:
    """The instrument whose id the certificate names; or, if that quantity's main instrument has no id, that one."""
    ids = {
        key.removesuffix(".id"): str(raw.value).strip().removesuffix(".0")
        for fragment in fragments
        for key, raw in fragment.values
        if key.startswith("instruments.") and key.endswith(".id") and not is_blank(raw.value)
    }
    for fragment in fragments:
        _attribute(fragment, ids, labels)
