"""Adding and reading a forest project's parcels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from sqlalchemy import func, select

from portal.errors import Refused
from portal.models.base import db
from portal.models.parcels import Parcel, ParcelCounty
from portal.models.projects import Project
from portal.parsing import fold
from portal.registry.context import settings


@dataclass(frozen=True)
class Deed:
    """A parcel's share of one county."""

    county: str
    acres: Decimal
    deed_book: str
    deed_page: str

    @property
    def key(self) -> str:
        """The same for "Book 012-A, p. 7" as for "12a, 7"."""
        return "/".join([self.county, _bare(self.deed_book), _bare(self.deed_page)])


@dataclass(frozen=True)
class Land:
    latitude: Decimal
    longitude: Decimal
    counties: Sequence[Deed]
    name: str = ""


def parcels_of(project: Project) -> list[Parcel]:
    return list(
        db.session.scalars(select(Parcel).where(Parcel.project_id == project.id).order_by(Parcel.number))
    )


def add_parcel(project: Project, land: Land) -> Parcel:
    """Inside an operation that has checked who may. The project's acres are the caller's to keep."""
    number = 1 + (
        db.session.scalar(select(func.max(Parcel.number)).where(Parcel.project_id == project.id)) or 0
    )
    if number > settings().max_parcels:
        raise Refused(f"A project can have at most {settings().max_parcels:,} parcels.")
    parcel = Parcel(project=project, number=number)
    describe_parcel(parcel, land)
    db.session.add(parcel)
    project.set_counties([*project.counties, *(deed.county for deed in land.counties)])
    db.session.flush()
    return parcel


def describe_parcel(parcel: Parcel, land: Land) -> None:
    parcel.name, parcel.latitude, parcel.longitude = land.name, land.latitude, land.longitude
    parcel.counties = [ParcelCounty(**vars(deed), deed_key=deed.key) for deed in land.counties]


def land_of(parcel: Parcel) -> Land:
    deeds = [Deed(part.county, part.acres, part.deed_book, part.deed_page) for part in parcel.counties]
    return Land(parcel.latitude, parcel.longitude, deeds, parcel.name)


def _bare(reference: str) -> str:
    words = re.findall(
        r"\d+|[a-z]+", re.sub(r"^(deed book|book|bk|db|pages?|pg|pp?\.)\W*(?=\d)", "", fold(reference))
    )
    return "-".join(word.lstrip("0") or "0" for word in words)
