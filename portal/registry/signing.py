"""The registry's signing keys. They live in the database, so every server and every backup has them."""

from typing import TYPE_CHECKING

from sqlalchemy import select, update

from portal import clock
from portal.errors import Refused
from portal.models.base import db
from portal.models.documents import SigningKey
from portal.registry import audit
from portal.registry.context import settings
from portal.registry.transactions import transaction

if TYPE_CHECKING:
    from portal.files.proof.keys import KeyPair

KEY_ADDED = "key.added"

_NEWEST_FIRST = select(SigningKey).order_by(SigningKey.id.desc())


def all_keys() -> list[SigningKey]:
    return list(db.session.scalars(_NEWEST_FIRST))


def ensure_key() -> SigningKey:
    """The key in use, made now if there is none."""
    if key := db.session.scalar(_NEWEST_FIRST.limit(1)):
        return key
    with transaction():
        return db.session.scalar(_NEWEST_FIRST.limit(1)) or change_key()


def change_key(pair: "KeyPair | None" = None) -> SigningKey:
    """Sign from now on with the operator's own `pair`, or with a new one. The old private key is dropped."""
    from portal.files.proof import keys

    pair = pair or keys.generate(settings().registry_name, clock.now())
    fingerprint = keys.fingerprint(keys.read_certificates(pair.certificate.encode())[0])
    with transaction():
        if db.session.scalar(select(SigningKey.id).where(SigningKey.fingerprint == fingerprint)):
            raise Refused("The registry already has that certificate. A change of key needs a new one.")
        db.session.execute(update(SigningKey).values(private_key=None))
        key = SigningKey(
            certificate=pair.certificate,
            chain=pair.chain,
            private_key=pair.private_key,
            fingerprint=fingerprint,
        )
        db.session.add(key)
        summary = f"Documents are now signed with the key {fingerprint}."
        audit.record(None, None, KEY_ADDED, summary, public={"certificate_sha256": fingerprint})
    return key


def published_certificates() -> bytes:
    """Every certificate that the registry has signed with, the current one first."""
    return "".join(key.certificate for key in all_keys()).encode()


def signed(pdf: bytes) -> bytes:
    from portal.files.proof import keys, signatures

    ensure_key()
    current = select(SigningKey.private_key, SigningKey.certificate, SigningKey.chain)
    pair = db.session.execute(current.where(SigningKey.private_key.is_not(None))).mappings().one()
    return signatures.sign(pdf, keys.KeyPair(**pair))
