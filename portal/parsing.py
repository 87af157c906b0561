"""Values as people type them. What is ambiguous is an error, never a guess."""

import re
import unicodedata
from datetime import date, datetime
from decimal import Decimal

from portal.carbon.units import rounded
from portal.errors import InputError

LARGEST = Decimal(10) ** 12

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([, ])\d{3}(\1\d{3})*(\.\d*)?", re.ASCII)
_DECIMAL_COMMA = re.compile(r"[+-]?[\d. ]*,\d+", re.ASCII)
_ANGLE_PART = r"(\d{1,3}(?:\.\d+)?)"
_ANGLE = re.compile(rf"{_ANGLE_PART}(?: {_ANGLE_PART})?(?: {_ANGLE_PART})?", re.ASCII)
_DATE_FORMATS = (
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%m/%d/%Y",
    "%m-%d-%Y",
    "%B %d %Y",
    "%b %d %Y",
    "%d %B %Y",
    "%d %b %Y",
)
_SAME_UNITS = (
    ("acres", "acre", "ac"),
    ("hectares", "hectare", "ha"),
    ("%", "percent"),
    ("feet", "ft", "'"),
    ("years", "year", "yr", "yrs"),
    ("miles", "mile", "mi"),
)
# Letters that Unicode does not take apart into a base letter and an accent.
_PLAIN_LETTERS = str.maketrans(
    {
        "ø": "o",
        "đ": "d",
        "ł": "l",
        "æ": "ae",
        "œ": "oe",
        "ı": "i",
        "’": "'",
        "‘": "'",
        "ʼ": "'",
        "“": '"',
        "”": '"',
    }
)


def tidy(text: str) -> str:
    """One line, with single spaces and no control or invisible characters."""
    words = " ".join(unicodedata.normalize("NFC", text).split())
    if words.isprintable():
        return words
    return " ".join("".join(letter for letter in words if letter.isprintable()).split())


def fold(text: str) -> str:
    """The form in which names are compared: no case, no accents, straight quotes."""
    letters = unicodedata.normalize("NFKD", tidy(text)).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).translate(
        _PLAIN_LETTERS
    )


def parse_decimal(text: str, *, negative: bool = False, places: int | None = None) -> Decimal:
    """Read 1250.5 or 1,250.5. More decimals than `places` are refused, not rounded away."""
    typed = tidy(text).replace("−", "-")
    if grouped := _GROUPED.fullmatch(typed):
        typed = typed.replace(grouped[1], "")
    elif _DECIMAL_COMMA.fullmatch(typed):
        raise InputError(f"“{typed}” can be read in two ways. Use a point for decimals, like 1.5 or 1,250.5.")
    if not _PLAIN.fullmatch(typed):
        raise InputError(f"“{typed[:40]}” is not a number. Use digits, like 75 or 1,250.5.")
    value = Decimal(typed)
    if value.copy_abs() >= LARGEST:
        raise InputError(f"“{typed[:40]}” is too large.")
    if value < 0 and not negative:
        raise InputError(f"“{typed}” is negative. Enter zero or more.")
    if places is not None and value != rounded(value, places):
        allowed = "a whole number" if places == 0 else f"at most {places} decimal place{'s' * (places > 1)}"
        raise InputError(f"“{typed[:40]}” is too precise. Enter {allowed}.")
    return value or abs(value)


def without_unit(text: str, unit: str) -> str:
    """The number in "75 acres", "$100" or "±9.5%". Any unit but the expected one stays, to be refused."""
    typed, wanted = tidy(text), fold(unit)
    if wanted == "dollars":
        typed = typed.removeprefix("$").lstrip()
    spellings = next((group for group in _SAME_UNITS if wanted in group), (wanted,))
    parts = re.fullmatch(r"±? ?(.*?[0-9.]) ?([^0-9., ].*)", typed)
    return parts[1] if parts and fold(parts[2]).rstrip(".") in spellings else typed


def parse_whole(text: str) -> int:
    return int(parse_decimal(text, places=0))


def parse_date(text: str) -> date:
    """Read 2024-03-01, 3/1/2024 (month first, as in the United States) or March 1, 2024."""
    typed = tidy(text.replace(",", " "))
    for pattern in _DATE_FORMATS:
        try:
            found = datetime.strptime(typed, pattern).date()  # noqa: DTZ007
        except ValueError:
            continue
        if 1800 <= found.year <= 2300:
            return found
    raise InputError(f"“{tidy(text)[:40]}” is not a date. Enter month, day and year, like 3/27/2024.")


def parse_latitude(text: str) -> Decimal:
    """Degrees north, from decimals or degrees, minutes and seconds."""
    degrees, negative = _parse_angle(text, "ns", 90, "31.5493 or 31 32 57")
    return -degrees if negative else degrees


def parse_longitude(text: str) -> Decimal:
    """Degrees east. Every programme lies west of Greenwich, so only an E makes the value positive."""
    degrees, _ = _parse_angle(text, "ew", 180, "-82.8493 or 82 50 57")
    return degrees if re.search(r"\be(ast)?\b|\de\b", text.lower()) else -degrees


def split_coordinates(text: str) -> tuple[str, str] | None:
    """The halves of "31.5493, -82.8493" or 31°32'57"N 82°50'57"W. A decimal comma, as in "31,55", is no pair."""
    pair = re.fullmatch(
        r"\(?([^,;]*\d(?:\.|[^,;]*[Nn])[^,;]*?) ?(?:[,;] ?| (?=-)|(?<=[Nn]) )([^,;()]+)\)?", tidy(text)
    )
    return (pair[1], pair[2]) if pair else None


def _parse_angle(text: str, hemispheres: str, limit: int, example: str) -> tuple[Decimal, bool]:
    typed = re.sub(r"(n)orth|(s)outh|(e)ast|(w)est", lambda word: word[0][0], tidy(text).lower())
    typed = re.sub(r"(?<=\d)\s*d(?:eg)?\s*([\d.]+)\s*m(?:in)?\s*([\d.]+)\s*s(?:ec)?", r" \1 \2", typed)
    typed = typed.replace("−", "-").replace("–", "-")
    negative = "-" in typed.lstrip(hemispheres + " ")[:1] or hemispheres[1] in typed
    parts = _ANGLE.fullmatch(tidy(re.sub("[-:°º˚'′’\"″”]", " ", typed.strip(hemispheres + "+ "))))
    if parts:
        given = [Decimal(part) for part in parts.groups() if part]
        degrees = sum(part / 60**position for position, part in enumerate(given))
        only_last_has_decimals = all(part == int(part) for part in given[:-1])
        if only_last_has_decimals and all(part < 60 for part in given[1:]) and degrees <= limit:
            return rounded(degrees, 6), negative
    raise InputError(f"“{tidy(text)[:40]}” is not a coordinate. Enter it like {example}.")


def parse_email(text: str) -> str:
    address = tidy(text).lower()
    if len(address) > 254 or not re.fullmatch(r"[\w.!#$%&'*+/=?^`{|}~-]+@[\w-]+(\.[\w-]+)+", address):
        raise InputError(f"“{tidy(text)[:60]}” is not an email address. Enter it like name@example.org.")
    return address


def parse_username(text: str) -> str:
    username = fold(text)
    if not re.fullmatch(r"[a-z0-9][a-z0-9._@-]{1,59}", username):
        raise InputError(
            "A username has 2 to 60 letters, digits, dots or dashes, and no spaces.", field="username"
        )
    return username
