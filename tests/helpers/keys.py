"""Synthetic keys and certificates, and a time-stamping authority on loopback."""

import asyncio
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler, HTTPServer

import asn1crypto.keys
import asn1crypto.tsp
import asn1crypto.x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives import serialization as saving
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.sign.signers import SimpleSigner
from pyhanko.sign.timestamps import DummyTimeStamper

PASSPHRASE, NOW = "open sesame", datetime.now(UTC)
_USES = (
    "digital_signature content_commitment key_encipherment data_encipherment key_agreement key_cert_sign crl_sign "
    "encipher_only decipher_only"
).split()


@dataclass(frozen=True, eq=False)
class Identity:
    key: object
    certificate: x509.Certificate
    chain: tuple

    @property
    def pem(self):
        return self.certificate.public_bytes(saving.Encoding.PEM)

    @property
    def p12(self):
        encryption = saving.BestAvailableEncryption(PASSPHRASE.encode())
        return pkcs12.serialize_key_and_certificates(b"key", self.key, self.certificate, self.chain, encryption)

    def signer(self):
        """For signing as another program would, and with a key that we would refuse."""
        return SimpleSigner.load_pkcs12_data(self.p12, other_certs=(), passphrase=PASSPHRASE.encode())

    def stamper(self, days=0):
        der = saving.Encoding.DER
        return DummyTimeStamper(
            asn1crypto.x509.Certificate.load(self.certificate.public_bytes(der)),
            asn1crypto.keys.PrivateKeyInfo.load(
                self.key.private_bytes(der, saving.PrivateFormat.PKCS8, saving.NoEncryption())
            ),
            fixed_dt=NOW + timedelta(days) if days else None,
        )


@cache
def identity(name, issuer=None, days=(-1, 30), uses=("digital_signature",), stamps=False):
    """`days` are counted from today. With no `issuer`, it is its own."""
    # pyHanko's own authority signs with RSA alone.
    key = rsa.generate_private_key(65537, 2048) if stamps else ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    life = (NOW + timedelta(each) for each in days)
    builder = x509.CertificateBuilder(
        issuer.certificate.subject if issuer else subject, subject, key.public_key(), x509.random_serial_number(), *life
    ).add_extension(x509.BasicConstraints("key_cert_sign" in uses, None), True)
    if uses:
        builder = builder.add_extension(x509.KeyUsage(**{use: use in uses for use in _USES}), True)
    if stamps:
        builder = builder.add_extension(x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING]), True)
    chain = (issuer.certificate, *issuer.chain) if issuer else ()
    return Identity(key, builder.sign(issuer.key if issuer else key, hashes.SHA256()), chain)


def root(name="Example Root", issuer=None, days=(-900, 900)):
    return identity(name, issuer, days, ("key_cert_sign",))


def authority(issuer=None, days=(-800, 800)):
    return identity("Example Stamps", issuer or root(), days, stamps=True)


@cache
def signing_key(name):
    """A PKCS#12 file and its self-signed certificate."""
    person = identity(name, uses=("digital_signature", "key_cert_sign"))
    return person.p12, person.pem


@contextmanager
def stamping(spoil=lambda request: None):
    """The address of an RFC 3161 authority. `spoil` may change each request, or give the answer itself."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            request = asn1crypto.tsp.TimeStampReq.load(self.rfile.read(int(self.headers["content-length"])))
            answer = spoil(request) or asyncio.run(authority().stamper().async_request_tsa_response(request)).dump()
            self.send_response(200)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.end_headers()
            self.wfile.write(answer)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/tsr"
        finally:
            server.shutdown()
