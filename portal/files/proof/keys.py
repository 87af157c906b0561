"""Making and reading signing keys and their certificates."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import sha256

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding
from cryptography.x509.oid import NameOID

from portal.errors import InputError
from portal.files.proof.text import encoding_of
from portal.formats import day

LIFETIME = timedelta(days=365 * 30)
LEAST_RSA_BITS = 2048
_LONGEST_NAME_BYTES = 64

PrivateKey = ec.EllipticCurvePrivateKey | rsa.RSAPrivateKey


@dataclass(frozen=True)
class KeyPair:
    """All in PEM. `chain` holds the certificates of the authorities above an operator's own."""

    private_key: str
    certificate: str
    chain: str = ""


def generate(registry_name: str, now: datetime) -> KeyPair:
    key = ec.generate_private_key(ec.SECP256R1())
    short_name = registry_name.encode()[:_LONGEST_NAME_BYTES].decode(errors="ignore")
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, short_name)])
    usage = x509.KeyUsage(
        digital_signature=True,
        content_commitment=True,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        key_cert_sign=False,
        crl_sign=False,
        encipher_only=False,
        decipher_only=False,
    )
    certificate = (
        x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + LIFETIME)
        .add_extension(usage, critical=True)
        .sign(key, hashes.SHA256())
    )
    return _pair(key, certificate, [])


def read_pair(key_file: bytes, certificate_file: bytes, passphrase: str, now: datetime) -> KeyPair:
    """An operator's own key, and a file with its certificate and perhaps the chain above it."""
    key = _read_key(key_file, passphrase)
    certificates = read_certificates(certificate_file)
    own = next((found for found in certificates if found.public_key() == key.public_key()), None)
    if own is None:
        raise InputError("The certificate does not belong to that key.")
    if not own.not_valid_before_utc <= now <= own.not_valid_after_utc:
        raise InputError(
            f"The certificate is valid only from {day(own.not_valid_before_utc)} "
            f"to {day(own.not_valid_after_utc)}."
        )
    return _pair(key, own, [other for other in certificates if other != own])


def read_certificates(content: bytes) -> list[x509.Certificate]:
    text = content.decode(encoding_of(content), errors="replace")
    try:
        if "-----BEGIN" in text:
            return x509.load_pem_x509_certificates(text.encode())
        return [x509.load_der_x509_certificate(content)]
    except (ValueError, x509.InvalidVersion):
        raise InputError(
            "The certificate file holds no certificate. It should have a line “-----BEGIN CERTIFICATE-----”."
        ) from None


def der(certificate: x509.Certificate) -> bytes:
    return certificate.public_bytes(Encoding.DER)


def fingerprint(certificate: x509.Certificate) -> str:
    return sha256(der(certificate)).hexdigest()


def is_locked(key_file: bytes) -> bool:
    return b"ENCRYPTED" in key_file


def _read_key(key_file: bytes, passphrase: str) -> PrivateKey:
    try:
        key = serialization.load_pem_private_key(key_file, passphrase.encode() or None)
    except (ValueError, TypeError, UnsupportedAlgorithm):
        if is_locked(key_file):
            raise InputError("That passphrase does not open the key.") from None
        raise InputError("The key file holds no private key in PEM format.") from None
    if not isinstance(key, PrivateKey):
        raise InputError(
            "The key must be an RSA or elliptic-curve key, since PDF readers know no other kind."
        )
    if isinstance(key, rsa.RSAPrivateKey) and key.key_size < LEAST_RSA_BITS:
        raise InputError(f"An RSA key needs at least {LEAST_RSA_BITS} bits. This one has {key.key_size}.")
    return key


def _pair(key: PrivateKey, certificate: x509.Certificate, chain: list[x509.Certificate]) -> KeyPair:
    private = key.private_bytes(Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    return KeyPair(
        private.decode(),
        certificate.public_bytes(Encoding.PEM).decode(),
        "".join(link.public_bytes(Encoding.PEM).decode() for link in chain),
    )
