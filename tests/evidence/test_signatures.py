"""Certificates' dates and uses, time stamps, validation data and second signatures."""

import io
from functools import cache

import pytest
from pyhanko.keys import load_certs_from_pemder_data
from pyhanko.pdf_utils.generic import StreamObject
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko.sign.validation import DocumentSecurityStore
from pyhanko_certvalidator import ValidationContext

from keys import PASSPHRASE, authority, identity, root, stamping
from pdfs import pdf_of
from shedcheck import InputError
from support import VALIDATOR, check

ENGINEER, HEAD = identity("Engineer", root()), identity("Head", root())
RETIRED = identity("Retired", root(), (-400, -100))


@cache
def report():
    return pdf_of(check("tw-car-crankcase"))


def ours(person, pdf=None, **options):
    return VALIDATOR.sign(pdf or report(), person.p12, PASSPHRASE, **options)


def writer(pdf):
    return IncrementalPdfFileWriter(io.BytesIO(pdf))


def written(update):
    buffer = io.BytesIO()
    update.write(buffer)
    return buffer.getvalue()


def theirs(person, stamper=None, **settings):
    described = signers.PdfSignatureMetadata("Theirs", subfilter=fields.SigSeedSubFilter.PADES, **settings)
    return signers.sign_pdf(writer(report()), described, person.signer(), stamper).getvalue()


def with_document_stamp(pdf, days=0):
    return signers.PdfTimeStamper(authority().stamper(days)).timestamp_pdf(writer(pdf), "sha256").getvalue()


def painted_over(pdf):
    update = writer(pdf)
    update.add_stream_to_page(0, update.add_object(StreamObject(stream_data=b"1 g 0 0 600 600 re f")))
    return written(update)


def seals(pdf, *trust):
    verification = VALIDATOR.verify(pdf, [each.pem for each in trust or [root()]])
    return verification.verified, [f"{each.name} {each.status}" for each in verification.checks[2:]]


def said(pdf, *trust):
    return VALIDATOR.verify(pdf, [each.pem for each in trust or [root()]]).checks[2].message


def test_a_stamp_from_the_named_authority():
    with stamping() as url:
        pdf = ours(ENGINEER, timestamp_url=url)
    assert seals(pdf) == (True, ["signature ok", "timestamp ok"])
    assert "stamped time" in said(pdf)


def other_hash(request):
    request["message_imprint"]["hashed_message"] = bytes(len(request["message_imprint"]["hashed_message"].native))


@pytest.mark.parametrize("spoil", [other_hash, lambda _request: b"<html>Log in</html>"])
def test_nothing_is_signed_without_a_valid_stamp(spoil):
    with stamping(spoil) as url, pytest.raises(InputError, match="no valid time stamp") as raised:
        ours(ENGINEER, timestamp_url=url.replace("//", "//user:secret@"))
    assert raised.value.problems[0].file == url


def test_an_authority_is_named_by_its_web_address():
    with pytest.raises(InputError, match="authority's address"):
        ours(ENGINEER, timestamp_url="stamps.example")


def test_a_second_person_signs():
    both = ours(HEAD, ours(ENGINEER))
    assert seals(both) == (True, ["signature ok"] * 2)
    assert seals(ours(identity("Stranger"), both)) == (False, ["signature ok"] * 2 + ["signature untrusted"])


@pytest.mark.parametrize(("box", "first"), [((400, 40, 550, 90), "unprotected"), ((0, 400, 595, 842), "file_changed")])
def test_a_later_signatures_visible_mark_is_reported(box, first):
    signer = signers.PdfSigner(
        signers.PdfSignatureMetadata("Seen"), HEAD.signer(), new_field_spec=fields.SigFieldSpec("Seen", box=box)
    )
    assert seals(signer.sign_pdf(writer(ours(ENGINEER))).getvalue())[1] == [f"signature {first}", "signature ok"]


def test_a_second_signature_hides_no_change():
    assert seals(ours(HEAD, painted_over(ours(ENGINEER)))) == (False, ["signature file_changed", "signature ok"])


def test_a_document_stamp_is_no_change_and_hides_none():
    stamped = with_document_stamp(ours(ENGINEER))
    assert seals(with_document_stamp(stamped)) == (True, ["signature ok", "timestamp ok", "timestamp ok"])
    assert seals(painted_over(stamped)) == (False, ["signature file_changed", "timestamp file_changed"])
    assert seals(with_document_stamp(painted_over(ours(ENGINEER))))[1][0] == "signature file_changed"


def test_a_document_stamp_is_no_signature():
    assert seals(with_document_stamp(report())) == (False, ["signature untrusted", "timestamp ok"])
    assert VALIDATOR.verify(with_document_stamp(report())).verified


def test_validation_data_is_no_change():
    certificates = list(load_certs_from_pemder_data(root().pem))
    stream = io.BytesIO(ours(ENGINEER))
    DocumentSecurityStore.add_dss(stream, None, certs=certificates)
    assert seals(stream.getvalue()) == (True, ["signature ok"])
    archived = theirs(
        ENGINEER,
        authority().stamper(),
        embed_validation_info=True,
        use_pades_lta=True,
        signer_key_usage={"digital_signature"},
        validation_context=ValidationContext(certificates),
    )
    assert seals(archived) == (True, ["signature ok", "timestamp ok", "timestamp ok"])


def test_a_visible_field_that_nobody_signed_is_a_change():
    update = writer(ours(ENGINEER))
    fields.append_signature_field(
        update, fields.SigFieldSpec("Cover-up", box=(0, 0, 600, 800), empty_field_appearance=True)
    )
    assert seals(written(update)) == (False, ["signature file_changed"])
    assert not seals(with_document_stamp(written(update)))[0]
    assert seals(ours(HEAD, written(update))) == (False, ["signature file_changed", "signature ok"])


def test_an_expired_certificate_is_told_from_an_unknown_root():
    assert seals(theirs(RETIRED)) == (False, ["signature untrusted"])
    assert "expired" in said(theirs(RETIRED))
    assert "no trust root" in said(theirs(RETIRED), root("Another Root"))


def test_an_expired_issuer_or_self_signed_certificate():
    issuer, alone = root("Issuer", root(), (-800, -100)), identity("Alone", days=(-400, -100))
    assert "expired" in said(theirs(identity("Heir", issuer, (-400, 30))))
    assert "expired" in said(theirs(alone), alone)
    assert "expired" in said(theirs(identity("Elder", root("Issuer", root(), (-300, -100)), (-400, 30))))


@pytest.mark.parametrize(("day", "trusted"), [(-401, False), (-399, True), (-101, True), (-99, False)])
def test_a_certificate_is_judged_at_the_stamped_time(day, trusted):
    assert seals(theirs(RETIRED, authority().stamper(day)))[0] is trusted
    assert seals(with_document_stamp(theirs(RETIRED), day))[0] is trusted


def test_a_stamp_counts_only_from_a_trusted_authority():
    for stamper in (authority(root("Another Root")), authority(days=(-100, 30))):
        assert seals(theirs(RETIRED, stamper.stamper(-200))) == (
            False,
            ["signature untrusted", "timestamp unprotected"],
        )
    assert seals(theirs(ENGINEER, authority(root("Another Root")).stamper()))[0]


def test_a_stamp_does_not_cover_a_later_signature():
    late = signers.sign_pdf(
        writer(with_document_stamp(report(), -200)), signers.PdfSignatureMetadata("Late"), RETIRED.signer()
    )
    assert seals(late.getvalue()) == (False, ["signature untrusted", "timestamp ok"])


@pytest.mark.parametrize(
    "person", [RETIRED, identity("Recruit", root(), (1, 30)), identity("Heir", root("Issuer", root(), (-800, -100)))]
)
def test_a_key_out_of_date_does_not_sign(person):
    with pytest.raises(InputError, match="and not now"):
        ours(person)


def test_what_a_key_is_for():
    assert seals(ours(identity("Unrestricted", root(), uses=())))[0]
    courier = identity("Courier", root(), uses=("key_agreement",))
    with pytest.raises(InputError, match="does not allow signing"):
        ours(courier)
    assert "does not allow signing" in said(theirs(courier, signer_key_usage=set()))
