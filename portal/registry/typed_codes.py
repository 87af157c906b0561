"""Random codes that a person can read from paper and type: Crockford's base 32, in groups of four."""

import secrets
from textwrap import wrap

_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOK_ALIKES = str.maketrans("OIL", "011")


def new_code(length: int) -> str:
    return tidy_code("".join(secrets.choice(_ALPHABET) for _ in range(length)))


def tidy_code(typed: str) -> str:
    """Forgives letter case, spaces, dashes, and O, I or L for a digit."""
    characters = "".join(filter(str.isalnum, typed)).upper().translate(_LOOK_ALIKES)
    return "-".join(wrap(characters, 4))
