"""All that section 11.1 asks a project team to report. A submitted claim is frozen in this form."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum

from portal.carbon.buildings.assessment import METHOD, Assessment, counted_lines
from portal.carbon.buildings.bill import Bill, Side

ELIGIBLE_AFTER = date(2021, 1, 1)
WAIVABLE_AFTER = date(2019, 1, 1)
COMPARABLES_NEEDED = 3
COMPARABLE_YEARS = 5

PROTOTYPES = (
    "Small office",
    "Medium office",
    "Large office",
    "Stand-alone retail",
    "Strip mall",
    "Primary school",
    "Secondary school",
    "Outpatient care",
    "Hospital",
    "Small hotel",
    "Large hotel",
    "Warehouse",
    "Quick-service restaurant",
    "Full-service restaurant",
    "Mid-rise apartment",
    "High-rise apartment",
)
USES = (*PROTOTYPES, "Other commercial")


class Eligibility(StrEnum):
    ELIGIBLE = "eligible"
    NEEDS_WAIVER = "needs waiver"
    TOO_EARLY = "too early"


def eligibility(completed_on: date) -> Eligibility:
    if completed_on > ELIGIBLE_AFTER:
        return Eligibility.ELIGIBLE
    return Eligibility.NEEDS_WAIVER if completed_on > WAIVABLE_AFTER else Eligibility.TOO_EARLY


@dataclass(frozen=True)
class Party:
    """Only the organization is public."""

    organization: str = ""
    contact: str = ""
    address: str = ""
    email: str = ""
    phone: str = ""


@dataclass(frozen=True)
class Team:
    owner: Party = Party()
    consultant: Party = Party()
    architect: str = ""
    engineer: str = ""
    contractor: str = ""

    @property
    def firms(self) -> tuple[str, ...]:
        return (
            self.owner.organization,
            self.consultant.organization,
            self.architect,
            self.engineer,
            self.contractor,
        )


@dataclass(frozen=True)
class Use:
    name: str
    floor_area: Decimal


@dataclass(frozen=True)
class Site:
    address: str = ""
    county: str = ""
    completed_on: date | None = None
    uses: tuple[Use, ...] = ()


@dataclass(frozen=True)
class Methods:
    quantities: str = ""
    carbon: str = ""


@dataclass(frozen=True)
class Comparable:
    name: str
    place: str
    year: int
    construction: str


@dataclass(frozen=True)
class Baseline:
    """`equivalent` is the team's statement of the same function, site, tool and data."""

    description: str = ""
    equivalent: bool = False
    comparables: tuple[Comparable, ...] = ()
    from_prototypes: bool = False


@dataclass(frozen=True)
class Product:
    """The evidence for a sustainable product: its own EPD, or else its supply chain."""

    material: str
    epd: str = ""
    epd_attachment_id: int | None = None
    origin: str = ""
    mill: str = ""
    processing: str = ""
    transport: str = ""
    inventory_data: str = ""

    @property
    def is_complete(self) -> bool:
        return bool(self.epd and self.epd_attachment_id) or all(
            (self.origin, self.mill, self.transport, self.inventory_data)
        )


class Evidence(StrEnum):
    EPD = "epd"
    LCA = "lca"
    OCCUPANCY = "occupancy"
    BILL = "bill"
    OTHER = "other"

    @property
    def label(self) -> str:
        return {
            "epd": "Environmental product declaration (EPD)",
            "lca": "Life-cycle assessment (LCA) report",
            "occupancy": "Certificate of occupancy",
            "bill": "Imported bill of materials",
            "other": "Other evidence",
        }[self]


@dataclass(frozen=True)
class Attachment:
    id: int
    kind: Evidence
    filename: str
    sha256: str


@dataclass(frozen=True, kw_only=True)
class Claim:
    """It keeps its results beside its inputs, so that a later release cannot change what was verified."""

    name: str
    team: Team = Team()
    site: Site = Site()
    methods: Methods = Methods()
    baseline: Baseline = Baseline()
    products: tuple[Product, ...] = ()
    attachments: tuple[Attachment, ...] = ()
    waiver: str = ""
    bill: Bill
    assessment: Assessment
    method: str = METHOD


def products_claimed(bill: Bill, assessment: Assessment, evidence: Iterable[Product]) -> tuple[Product, ...]:
    """One for each sustainable material of the project, however many lines use it."""
    known = {product.material: product for product in evidence}
    claimed = (line for line in counted_lines(bill, assessment) if line.building is Side.PROJECT)
    names = dict.fromkeys(line.material for line in claimed if line.is_sustainable)
    return tuple(known.get(name) or Product(name) for name in names)
