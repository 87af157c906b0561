"""What an operator can set. Each field is read from PORTAL_<NAME>; docs/operation.md lists them."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal, get_args

from portal.errors import InputError

SWITCH = {
    "true": True,
    "false": False,
    "on": True,
    "off": False,
    "yes": True,
    "no": False,
    "1": True,
    "0": False,
}


@dataclass(frozen=True)
class Limits:
    upload_mb: int = 25
    unzipped_mb: int = 200
    rows: int = 200_000
    vertices: int = 500_000
    parcels: int = 500
    material_lines: int = 5_000


@dataclass(frozen=True)
class Settings:
    home: str = "data"
    database_url: str = ""
    base_url: str = ""
    secret_key: str = ""
    proxies: int = 0
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    registry_name: str = "Georgia Carbon Registry"
    operator_name: str = "the registry's operator"
    operator_address: str = ""
    operator_email: str = "registry@localhost"
    operator_phone: str = ""

    smtp_host: str = ""
    smtp_port: int = 587
    smtp_security: Literal["starttls", "tls", "none"] = "starttls"
    smtp_username: str = ""
    smtp_password: str = ""

    min_password_length: int = 12
    codes_required_for: str = ""
    second_administrator: bool = False
    entities: bool = True

    inventory_confidence_percent: Decimal = Decimal(95)
    inventory_error_percent: Decimal = Decimal(10)

    max_upload_mb: int = Limits.upload_mb
    max_unzipped_mb: int = Limits.unzipped_mb
    max_rows: int = Limits.rows
    max_vertices: int = Limits.vertices
    max_parcels: int = Limits.parcels
    max_material_lines: int = Limits.material_lines

    logins_per_hour: int = 60
    resets_per_hour: int = 10
    applications_per_hour: int = 60
    enquiries_per_hour: int = 10
    uploads_per_hour: int = 60
    checks_per_hour: int = 300
    downloads_per_hour: int = 120

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Settings":
        values = {}
        for setting in fields(cls):
            name = "DATABASE_URL" if setting.name == "database_url" else f"PORTAL_{setting.name.upper()}"
            if typed := environment.get(name, "").strip():
                values[setting.name] = _read(name, typed, setting.type)
        chosen = cls(**values)
        if chosen.base_url and not re.fullmatch(r"https?://[^/\s]+/?", chosen.base_url):
            raise InputError(
                "PORTAL_BASE_URL must be a site with no path, like https://registry.example.org."
            )
        if not 50 <= chosen.inventory_confidence_percent < 100:
            raise InputError("PORTAL_INVENTORY_CONFIDENCE_PERCENT must be from 50 to less than 100.")
        return chosen

    @property
    def folder(self) -> Path:
        return Path(self.home).expanduser().resolve()

    @property
    def uses_https(self) -> bool:
        return self.base_url.startswith("https://")

    @property
    def limits(self) -> Limits:
        return Limits(**{limit.name: getattr(self, f"max_{limit.name}") for limit in fields(Limits)})


def _read(name: str, typed: str, kind: Any) -> Any:
    if kind is str:
        return typed
    if kind in (int, Decimal):
        if re.fullmatch(r"[0-9]+" if kind is int else r"[0-9]+(\.[0-9]+)?", typed):
            return kind(typed)
        raise InputError(
            f"{name} is “{typed}”, but must be a {'whole ' * (kind is int)}number, zero or more."
        )
    choices = SWITCH if kind is bool else {choice: choice for choice in get_args(kind)}
    if typed.lower() not in choices:
        raise InputError(f"{name} is “{typed}”, but must be one of: {', '.join(choices)}.")
    return choices[typed.lower()]
