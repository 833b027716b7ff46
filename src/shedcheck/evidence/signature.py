"""Judging a PDF's signatures and time stamps, through pyHanko. Only given roots are trusted, and nothing is fetched."""

import asyncio
import io
import logging
import traceback
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from importlib.util import find_spec
from typing import Any, Literal, TypeVar

from shedcheck.model.assessment import File
from shedcheck.model.errors import missing_extra, refusal
from shedcheck.model.messages import Text, _

T = TypeVar("T")
State = Literal["trusted", "untrusted", "faulty", "out_of_date", "not_for_signing", "altered", "broken"]
# A twelfth of an A4 page.
_LARGEST_MARKS = 42_000
_OUT_OF_DATE = _("a certificate has expired or was not yet valid")
_FAULTS = {
    "OUT_OF_BOUNDS": _OUT_OF_DATE,
    "EXPIRED": _OUT_OF_DATE,
    "CRYPTO_CONSTRAINTS_FAILURE": _("its algorithm or key is too weak"),
}

# pyHanko logs each failure that it also returns; with no handler, Python would print it.
for _logger in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_logger).addHandler(logging.NullHandler())


@dataclass(frozen=True)
class Stamp:
    """`state` is `trusted`, `untrusted`, `faulty`, `altered` or `broken`."""

    state: State
    authority: str
    time: datetime
    fault: Text = ""


@dataclass(frozen=True)
class Signature:
    """`valid` is the time in which all its certificates hold. `stamped` is the trusted time at which it was judged.

    It is `drawn_over` if a later signature has a small visible mark.
    """

    state: State
    signer: str = "?"
    valid: tuple[datetime, ...] = ()
    stamped: datetime | None = None
    fault: Text = ""
    drawn_over: bool = False


def require_pyhanko() -> None:
    if not find_spec("pyhanko"):
        raise missing_extra("sign")


def outside_event_loop(work: Callable[[], T]) -> T:
    """pyHanko starts an event loop of its own, which it cannot do inside a caller's."""
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return work()
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(work).result()


def shown(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%Y-%m-%d %H:%M} UTC"


def is_for_signing(certificate: Any) -> bool:
    """A certificate that names no use allows any (RFC 5280, 4.2.1.3)."""
    usage = certificate.key_usage_value
    return usage is None or bool(usage.native & {"non_repudiation", "digital_signature"})


def _roots(trust: Sequence[File]) -> list[Any]:
    from pyhanko.keys import load_certs_from_pemder_data

    roots = []
    for file in trust:
        try:
            loaded = [
                certificate for certificate in load_certs_from_pemder_data(file.data) if certificate.subject.native
            ]
        except (ValueError, TypeError):
            loaded = []
        if not loaded:
            raise refusal(
                file.name, _("This is not a certificate in PEM or DER form. Give the signer's root certificate.")
            )
        roots += loaded
    return roots


def _common_life(certificates: Sequence[Any]) -> tuple[datetime, datetime]:
    return max(each.not_valid_before for each in certificates), min(each.not_valid_after for each in certificates)


def _fault(status: Any) -> Text:
    """Why a certificate is not trusted, in the terms of ETSI EN 319 102-1, if it is not just that its root is unknown."""
    name = str(getattr(status.trust_problem_indic, "name", ""))
    return "" if name == "NO_CERTIFICATE_CHAIN_FOUND" or not name else _FAULTS.get(name.removesuffix("_NO_POE"), name)


def _area(field: Any) -> float:
    """Of a signature's visible marks, in square points."""
    left, bottom, right, top = map(float, field["/Rect"]) if "/Rect" in field else (0, 0, 0, 0)
    kids = field.get("/Kids", [])
    kids = kids.get_object() if kids else []
    return abs((right - left) * (top - bottom)) + sum(_area(each.get_object()) for each in kids)


class _Judge:
    def __init__(self, pdf: bytes, roots: Sequence[Any]) -> None:
        from pyhanko.pdf_utils.reader import PdfFileReader
        from pyhanko.sign.validation import DocumentSecurityStore

        reader = PdfFileReader(io.BytesIO(pdf), strict=False)
        self.embedded, self._roots, self._now = reader.embedded_signatures, roots, datetime.now(UTC)
        self.signatures = [each for each in self.embedded if each.sig_object_type == "/Sig"]
        self._stored = list(DocumentSecurityStore.read_dss(reader).load_certs()) if "/DSS" in reader.root else []

    def _context(self, moment: datetime) -> Any:
        from pyhanko_certvalidator import ValidationContext

        return ValidationContext(trust_roots=self._roots, other_certs=self._stored, allow_fetching=False, moment=moment)

    def _was_altered(self, embedded: Any, status: Any) -> bool:
        """Stamps and validation data may follow any signature; what else signing adds, only if someone signed it."""
        from pyhanko.sign.diff_analysis import ModificationLevel
        from pyhanko.sign.validation import SignatureCoverageLevel

        if status.coverage == SignatureCoverageLevel.ENTIRE_FILE:
            return False
        if status.coverage != SignatureCoverageLevel.ENTIRE_REVISION:
            return True
        if status.modification_level != ModificationLevel.FORM_FILLING:
            return status.modification_level not in (ModificationLevel.NONE, ModificationLevel.LTA_UPDATES)
        later = [each for each in self.embedded if each.signed_revision > embedded.signed_revision]
        signed_again = any(each in self.signatures for each in later)
        return not (signed_again and status.diff_result.changed_form_fields <= {each.field_name for each in later})

    def _stamp(self, validate: Callable[[datetime], Any]) -> Stamp:
        status = validate(self._now)
        authority, time = str(status.signing_cert.subject.human_friendly), status.timestamp
        if not (status.intact and status.valid):
            return Stamp("broken", authority, time)
        if not status.signing_cert.not_valid_before <= time <= status.signing_cert.not_valid_after:
            return Stamp("faulty", authority, time, _FAULTS["OUT_OF_BOUNDS"])
        fault = _fault(status := validate(time))
        return Stamp("trusted" if status.trusted else "faulty" if fault else "untrusted", authority, time, fault)

    def document_stamp(self, embedded: Any) -> Stamp:
        from pyhanko.sign.validation import validate_pdf_timestamp

        stamp = self._stamp(lambda moment: validate_pdf_timestamp(embedded, self._context(moment), skip_diff=True))
        if stamp.state != "broken" and self._was_altered(
            embedded, validate_pdf_timestamp(embedded, self._context(self._now))
        ):
            return Stamp("altered", stamp.authority, stamp.time)
        return stamp

    def _status(self, embedded: Any, moment: datetime, skip_diff: bool = True) -> Any:
        from pyhanko.sign.validation import validate_pdf_signature
        from pyhanko.sign.validation.settings import KeyUsageConstraints

        any_use = KeyUsageConstraints(key_usage=set())
        return validate_pdf_signature(embedded, self._context(moment), key_usage_settings=any_use, skip_diff=skip_diff)

    def own_stamp(self, embedded: Any) -> Stamp | None:
        if self._status(embedded, self._now).timestamp_validity is None:
            return None
        return self._stamp(lambda moment: self._status(embedded, moment).timestamp_validity)

    def signature(self, embedded: Any, stamps: Sequence[Stamp]) -> Signature:
        """`stamps` are those that cover it. The earliest trusted one says when it was there."""
        stamped = min((each.time for each in stamps if each.state == "trusted" and each.time < self._now), default=None)
        moment = stamped or self._now
        status = self._status(embedded, moment, skip_diff=False)
        certificate = status.signing_cert
        signer = str(certificate.subject.human_friendly)
        if not (status.intact and status.valid):
            return Signature("broken", signer)
        later = (each for each in self.embedded if each.signed_revision > embedded.signed_revision)
        covered = sum(_area(each.sig_field) for each in later)
        if self._was_altered(embedded, status) or status.docmdp_ok is False or covered > _LARGEST_MARKS:
            return Signature("altered", signer)
        if not status.trusted:
            # Trusted at a time when its certificates held, it has a known root.
            issued = _common_life([certificate])[0]
            tried = (self._status(embedded, each) for each in (issued, embedded.self_reported_timestamp) if each)
            first, last = _common_life([certificate, *embedded.other_embedded_certs])
            fault = _fault(status) and (_fault(status) if first <= moment <= last else _OUT_OF_DATE)
            if not (status := next((each for each in tried if each.trusted), None)):
                return Signature("faulty" if fault else "untrusted", signer, fault=fault)
        life = _common_life([certificate, *status.validation_path.iter_certs(include_root=True)])
        if not life[0] <= moment <= life[1]:
            return Signature("out_of_date", signer, life, stamped)
        if not (status := self._status(embedded, moment)).trusted:
            return Signature("faulty", signer, fault=_fault(status))
        state: State = "trusted" if is_for_signing(certificate) else "not_for_signing"
        return Signature(state, signer, life, stamped, drawn_over=bool(covered))

    def everything(self) -> tuple[list[Signature], list[Stamp]]:
        signatures, stamps, later = list[Signature](), list[Stamp](), list[Stamp]()
        for embedded in reversed(self.embedded):
            if embedded.sig_object_type == "/Sig":
                own = list(filter(None, [self.own_stamp(embedded)]))
                stamps += own
                signatures.append(self.signature(embedded, [*own, *later]))
            else:
                later.append(self.document_stamp(embedded))
                stamps.append(later[-1])
        return signatures[::-1], stamps[::-1]


def last_is_stamped(pdf: bytes) -> bool:
    judge = _Judge(pdf, ())
    stamp = outside_event_loop(lambda: judge.own_stamp(judge.signatures[-1]))
    return stamp is not None and stamp.state not in ("broken", "faulty")


def examine(pdf: bytes, trust: Sequence[File]) -> tuple[list[Signature], list[Stamp]]:
    """The signatures and the time stamps of a file that has some, each in the order in which they were made."""
    require_pyhanko()
    roots = _roots(trust)
    try:
        signatures, stamps = outside_event_loop(lambda: _Judge(pdf, roots).everything())
    except Exception as error:
        # pyHanko raises many kinds for a damaged file. What arises in our own lines is no evidence against the file.
        if isinstance(error, ImportError) or traceback.extract_tb(error.__traceback__)[-1].filename == __file__:
            raise
        signatures, stamps = [], []
    return signatures if signatures or stamps else [Signature("broken")], stamps
