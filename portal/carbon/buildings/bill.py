"""A bill of materials: the lines of both buildings, and the terms on which they are compared."""

import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from portal.carbon.buildings.units import Unit, convert
from portal.carbon.units import KM_PER_MILE
from portal.errors import InputError

FULL_LIFE = 100
_LIGHTEST = Decimal("0.001")


class Side(StrEnum):
    PROJECT = "project"
    BASELINE = "baseline"


class System(StrEnum):
    FOUNDATION = "foundation"
    STRUCTURE = "structure"
    ENVELOPE = "envelope"
    OTHER = "other"


SYSTEMS_IN_SCOPE = (System.FOUNDATION, System.STRUCTURE, System.ENVELOPE)


class Stage(StrEnum):
    """Each value is also the name of a line's factor for that stage."""

    PRODUCT = "a1_a3"
    TRANSPORT = "a4"
    CONSTRUCTION = "a5"
    END_OF_LIFE = "c1_c4"

    @property
    def code(self) -> str:
        return self.upper().replace("_", "–")

    @property
    def label(self) -> str:
        meanings = {
            "a1_a3": "making",
            "a4": "transport to site",
            "a5": "construction",
            "c1_c4": "end of life",
        }
        return f"{self.code} ({meanings[self]})"


EXPECTED_STAGES = (Stage.TRANSPORT, Stage.END_OF_LIFE)


class Kind(StrEnum):
    MASS_TIMBER = "mass timber"
    WOOD = "other wood"
    SUSTAINABLE = "other sustainable"
    CONVENTIONAL = "conventional"

    @property
    def is_wood(self) -> bool:
        return self in (Kind.MASS_TIMBER, Kind.WOOD)


_NOT_WOOD = re.compile(r"\b(steel|concrete|alumin\w+|glass|screws?|fasteners?|connectors?|coating|paint)\b")
_MASS_TIMBER = re.compile(
    r"\b(glu-?lams?|clt|dlt|nlt|glt|lvl|lsl|psl|(mass|heavy) timber"
    r"|(cross|glued?|dowel|nail)[ -]?laminated|laminated (veneer|strand|timber))\b"
)
_WOOD = re.compile(r"wood\b|\b(timber|lumber|osb|strand ?board|pine|spruce|fir|oak)\b")


def names_other_than_wood(material: str) -> bool:
    """As “Steel connectors for CLT” does."""
    return bool(_NOT_WOOD.search(material.lower().replace("_", " ")))


def kind_named(material: str, *, stores_carbon: bool = False) -> Kind:
    """What a material's name says that it is, for files with no column for the kind."""
    name = material.lower().replace("_", " ")
    if stores_carbon or not names_other_than_wood(name):
        if _MASS_TIMBER.search(name):
            return Kind.MASS_TIMBER
        if _WOOD.search(name):
            return Kind.WOOD
    return Kind.SUSTAINABLE if stores_carbon else Kind.CONVENTIONAL


# kg CO2e per tonne-km: medians of transportation_podlca_emission.csv in POD-LCA/pod_lca (MIT).
FREIGHT = {
    "truck": Decimal("0.0880"),
    "rail": Decimal("0.0188"),
    "barge": Decimal("0.0180"),
    "ocean": Decimal("0.0077"),
    "air": Decimal("0.830"),
}


@dataclass(frozen=True)
class Haul:
    """The trip to the site. It carries its factor, so that a signed claim outlives a change of table."""

    mode: str
    km: Decimal
    kg_per_tonne_km: Decimal

    @classmethod
    def by(cls, mode: str, km: Decimal) -> "Haul":
        return cls(mode, km, FREIGHT[mode])

    @property
    def miles(self) -> Decimal | None:
        """The distance in miles, if that is how it must have been given."""
        miles = self.km / KM_PER_MILE
        return miles if miles and miles == round(miles, 2) else None


@dataclass(frozen=True, kw_only=True)
class Factors:
    """Kilograms of CO2e for one `per` of a material. None is "not given", which differs from zero."""

    per: Unit
    a1_a3: Decimal | None = None
    a4: Decimal | None = None
    a5: Decimal | None = None
    c1_c4: Decimal | None = None
    stored: Decimal = Decimal(0)
    kg_per_m3: Decimal | None = None
    kg_per_m2: Decimal | None = None
    source: str = ""
    valid_until: date | None = None

    def __post_init__(self) -> None:
        if self.stored < 0:
            raise InputError("Enter stored carbon as a positive figure.", field="stored")
        for name in ("kg_per_m3", "kg_per_m2"):
            if (weight := getattr(self, name)) is not None and weight < _LIGHTEST:
                raise InputError("No material is that light. Check the figure and its unit.", field=name)

    def of(self, stage: Stage) -> Decimal | None:
        return getattr(self, stage)


@dataclass(frozen=True, kw_only=True)
class Line:
    """`id` stays the same from one revision to the next."""

    id: int = 0
    building: Side
    system: System
    material: str
    kind: Kind = Kind.CONVENTIONAL
    quantity: Decimal
    unit: Unit
    factors: Factors
    haul: Haul | None = None
    service_life: int | None = None
    life_source: str = ""
    from_prototype: bool = False

    def __post_init__(self) -> None:
        if self.quantity < 0:
            raise InputError("A quantity cannot be negative.", field="quantity")
        if self.haul and self.factors.a4 is not None:
            raise InputError("Give an A4 factor or a distance, not both.", field="a4")
        self.quantity_in(self.factors.per)
        if self.haul:
            self.quantity_in(Unit.TONNE)

    def quantity_in(self, unit: Unit) -> Decimal:
        return convert(self.quantity, self.unit, unit, self.factors.kg_per_m3, self.factors.kg_per_m2)

    def gives(self, stage: Stage) -> bool:
        return self.factors.of(stage) is not None or (stage is Stage.TRANSPORT and self.haul is not None)

    @property
    def label(self) -> str:
        return f"{self.material} ({self.building} {self.system})"

    @property
    def is_sustainable(self) -> bool:
        return self.kind is not Kind.CONVENTIONAL or self.factors.stored > 0

    @property
    def nets_out_storage(self) -> bool:
        """A negative A1–A3 for a material that holds carbon has that carbon subtracted already."""
        return self.is_sustainable and (self.factors.a1_a3 or 0) < 0


@dataclass(frozen=True)
class Omission:
    stage: Stage
    reason: str


@dataclass(frozen=True, kw_only=True)
class Terms:
    """Floor areas are gross. With no baseline area, the two buildings are the same size."""

    floor_area: Decimal | None = None
    baseline_floor_area: Decimal | None = None
    area_unit: Unit = Unit.FT2
    service_life: int = FULL_LIFE
    same_systems: tuple[System, ...] = ()
    omissions: tuple[Omission, ...] = ()

    @property
    def floor_m2(self) -> Decimal | None:
        return self.floor_area * self.area_unit.size if self.floor_area else None

    def reason_to_omit(self, stage: Stage) -> str:
        return next((omission.reason for omission in self.omissions if omission.stage is stage), "")


@dataclass(frozen=True)
class Bill:
    """All that the credits follow from. It holds nothing private."""

    lines: tuple[Line, ...] = ()
    terms: Terms = Terms()
