"""What an operator can set. Each field is read from PORTAL_<NAME>; docs/operation.md lists them."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, fields
from decimal import Decimal
from pathlib import Path

import msgspec

from portal.errors import InputError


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
    log_level: str = "INFO"

    registry_name: str = "Georgia Carbon Registry"
    operator_name: str = "the registry's operator"
    operator_address: str = ""
    operator_email: str = "registry@localhost"
    operator_phone: str = ""

    smtp_host: str = ""
    smtp_port: int = 587
    smtp_security: str = "starttls"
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

    logins_per_hour: int = 120
    resets_per_hour: int = 10
    applications_per_hour: int = 30
    enquiries_per_hour: int = 10
    uploads_per_hour: int = 60
    checks_per_hour: int = 300

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> "Settings":
        values = {}
        for setting in fields(cls):
            name = "DATABASE_URL" if setting.name == "database_url" else f"PORTAL_{setting.name.upper()}"
            if typed := environment.get(name, "").strip():
                try:
                    values[setting.name] = msgspec.convert(typed, setting.type, strict=False)
                except msgspec.ValidationError:
                    wanted = "true or false" if setting.type is bool else "a number"
                    raise InputError(f"{name} is “{typed}”, but must be {wanted}.") from None
        return cls(**values)

    @property
    def folder(self) -> Path:
        return Path(self.home).expanduser().resolve()

    @property
    def uses_https(self) -> bool:
        return self.base_url.startswith("https://")

    @property
    def limits(self) -> Limits:
        return Limits(**{limit.name: getattr(self, f"max_{limit.name}") for limit in fields(Limits)})
