"""Adding a PAdES signature, and an RFC 3161 time stamp, through pyHanko."""

import io
import os
import sys
from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import count, filterfalse
from typing import Any
from urllib.parse import unquote, urlsplit

from shedcheck.evidence import signature
from shedcheck.model.assessment import File
from shedcheck.model.errors import InputError, Problem, refusal
from shedcheck.model.messages import _

_SECONDS_FOR_A_STAMP = 30
_PASSPHRASE_VARIABLE = "SHEDCHECK_KEY_PASSPHRASE"


class _UnopenedKey(InputError):
    pass


def _is_current(certificate: Any) -> bool:
    return bool(certificate.not_valid_before <= datetime.now(UTC) <= certificate.not_valid_after)


def _chain(signer: Any) -> Iterator[Any]:
    """The signer's certificate and its issuers', as far as the key holds them. A renewed one goes before an old one."""
    certificate, others = signer.signing_cert, sorted(signer.cert_registry, key=_is_current, reverse=True)
    while certificate:
        yield certificate
        others = [each for each in others if each.subject != certificate.subject]
        certificate = next((each for each in others if each.subject == certificate.issuer), None)


def load_signer(key: File, passphrase: str) -> Any:
    """Refuses a key whose signatures nobody could trust."""
    signature.require_pyhanko()
    from pyhanko.sign.signers import SimpleSigner

    try:
        signer = SimpleSigner.load_pkcs12_data(key.data, other_certs=(), passphrase=passphrase.encode() or None)
    except (OSError, ValueError, TypeError):
        signer = None
    if signer is None or signer.signing_cert is None:
        text = _("The key cannot be opened. Check that it is a PKCS#12 file, and its passphrase.")
        raise _UnopenedKey([Problem(key.name, "", text)])
    if certificate := next(filterfalse(_is_current, _chain(signer)), None):
        text = _(
            "The key's certificate is valid from {first} to {last}, and not now. Use a current one.",
            first=signature.shown(certificate.not_valid_before),
            last=signature.shown(certificate.not_valid_after),
        )
        raise refusal(key.name, text)
    if not signature.is_for_signing(signer.signing_cert):
        raise refusal(key.name, _("The key's certificate does not allow signing. Use one that does."))
    return signer


def authority(url: str) -> tuple[str, tuple[str, str] | None]:
    """A time-stamping authority's address, which can be shown, and the login that stood in it."""
    try:
        parts = urlsplit(url)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable:
        raise refusal("", _("Give the time-stamping authority's address, like https://stamps.example/tsr."))
    login = (unquote(parts.username), unquote(parts.password or "")) if parts.username else None
    return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl(), login


def unlock(key: File, timestamp_url: str | None) -> str:
    """A command's passphrase. Key and address are tried at once, so that a mistake stops the run before any work."""
    import click

    if timestamp_url is not None:
        authority(timestamp_url)
    passphrase = os.environ.get(_PASSPHRASE_VARIABLE)
    if passphrase is None and sys.stdin.isatty():
        passphrase = click.prompt("Passphrase", hide_input=True, default="", show_default=False, err=True)
    try:
        load_signer(key, passphrase or "")
    except _UnopenedKey:
        if passphrase is not None:
            raise
        raise refusal(
            key.name, _("Put the key's passphrase in the environment variable {name}.", name=_PASSPHRASE_VARIABLE)
        ) from None
    return passphrase or ""


def _no_stamp(address: str) -> InputError:
    return refusal(
        address, _("The authority gave no valid time stamp, so nothing was signed. Check its address, and try again.")
    )


def _stamper(url: str) -> Any:
    from pyhanko.sign.timestamps import HTTPTimeStamper

    address, login = authority(url)

    class Stamper(HTTPTimeStamper):
        async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
            try:
                return await super().async_timestamp(message_digest, md_algorithm)
            except Exception:  # from the network, or from whatever came back in place of a stamp
                raise _no_stamp(address) from None

    return Stamper(address, timeout=_SECONDS_FOR_A_STAMP, auth=login)


def sign(pdf: bytes, key: File, passphrase: str, timestamp_url: str | None = None) -> bytes:
    """Signatures that are there stay valid."""
    signer = load_signer(key, passphrase)
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers

    stamper = _stamper(timestamp_url) if timestamp_url else None
    try:
        writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
        taken = {name for name, _value, _field in fields.enumerate_sig_fields(writer)}
        name = next(name for n in count(1) if (name := f"Signature{n if n > 1 else ''}") not in taken)
        settings = signers.PdfSignatureMetadata(field_name=name, subfilter=fields.SigSeedSubFilter.PADES)
        output = signature.outside_event_loop(lambda: signers.sign_pdf(writer, settings, signer, stamper))
    except InputError:
        raise
    except Exception as error:
        raise refusal(key.name, _("The report could not be signed ({reason}).", reason=str(error))) from None
    output.seek(0)
    signed = bytes(output.read())
    # pyHanko does not check that the stamp it was given is for this signature.
    if timestamp_url and not signature.last_is_stamped(signed):
        raise _no_stamp(authority(timestamp_url)[0])
    return signed
