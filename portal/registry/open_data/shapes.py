"""What the API answers. These names are promises, and the OpenAPI document is made from them."""

from datetime import date, datetime
from decimal import Decimal
from typing import Annotated, Generic, Literal, TypeVar

from msgspec import Meta, Raw, Struct

from portal.carbon.buildings.bill import Side, System
from portal.models.credits import Action, CreditStatus
from portal.models.projects import Kind, Method, ProjectType

T = TypeVar("T")
# For a shape that has a field named `date`.
Day = date


class Page(Struct, Generic[T]):
    """Part of a list. `total` counts the whole list, and `next` is the address of the following part."""

    items: list[T]
    total: int
    next: str | None


class Project(Struct):
    """A registered project. `stock_tco2e` is its carbon at the end of `stock_year`; it is never a credit."""

    id: int
    reference: str
    name: str
    kind: Kind
    type: ProjectType
    participant: str
    landowner: str
    counties: tuple[str, ...]
    method: Method | None
    restricted: bool | None
    available: bool
    acres: Decimal | None
    stock_tco2e: Decimal | None
    stock_year: int | None
    credits_issued: Annotated[int | None, Meta(description="To the owner, after the buffer was withheld.")]
    late: bool
    flagged: bool
    registered_on: date
    url: str


class Parcel(Struct):
    """`acres` is what remains today. `declared_acres` and `counties` are as applied for."""

    number: int
    name: str
    stand: str
    method: Method
    start_year: int
    acres: Decimal
    declared_acres: Decimal
    mapped_acres: Decimal | None
    counties: dict[str, Decimal]
    latitude: Decimal
    longitude: Decimal


class Year(Struct):
    """Year-end stocks and the year's changes, in tCO2e. Never add a projected year to a registered one."""

    year: int
    status: Literal["registered", "projected"]
    acres: Decimal
    above_ground: Decimal
    below_ground: Decimal
    soil: Decimal
    products: Decimal
    stock: Decimal
    added: Annotated[Decimal, Meta(description="The starting stock of parcels that begin in this year.")]
    reductions: Decimal
    emissions: Decimal
    transferred_out: Decimal
    cumulative_activity: Decimal | None
    corrected_stock: Annotated[
        Decimal | None, Meta(description="Supersedes `stock` where staff corrected it.")
    ]


class Activity(Struct):
    years: list[Year]


class Building(Struct):
    """A verified building. Carbon is in tCO2e, and `whole`, `buffer` and `issued` count credits."""

    id: int
    name: str
    county: str
    completed_on: date | None
    vintage: int
    verifier: str
    method: str
    project_embedded: Decimal
    project_embodied: Decimal
    baseline_embedded: Decimal
    baseline_embodied: Decimal
    baseline_scale: Decimal
    net: Decimal
    whole: int
    buffer: int
    issued: int


class Material(Struct):
    """A line of a bill. Carbon is in tCO2e, before the baseline is multiplied by `baseline_scale`."""

    building: Side
    system: System
    material: str
    quantity: Decimal
    unit: str
    source: str
    embedded: Decimal
    embodied: Decimal
    left_out: Annotated[str | None, Meta(description="Why the line counts for nothing.")]


class Bill(Struct):
    lines: list[Material]


class Block(Struct):
    """Credits with consecutive serials and one history. Serials count from 1 in each project."""

    project_id: int
    vintage: int
    first: int
    last: int
    quantity: int
    status: CreditStatus
    holder: str | None
    serials: str


class Serials(Struct):
    first: int
    last: int


class Transaction(Struct):
    """An issuance's `quantity` includes the buffer. A reversal is set against the pool, and moves no serials."""

    id: int
    project_id: int
    action: Action
    quantity: int
    serials: list[Serials]
    vintage: int
    at: datetime
    date: Annotated[Day, Meta(description="The day of `at` in Georgia, as pages and certificates give it.")]
    happened_on: Annotated[
        Day | None, Meta(description="The day of the sale, or of the loss that was reversed.")
    ]
    proposal_id: Annotated[int | None, Meta(description="The proposed transfer that this settles.")]
    holder: str | None
    recipient: str | None
    beneficiary: str | None
    reason: str | None
    late: bool
    url: str


class LogEntry(Struct):
    """`hash` is the SHA-256 of `entry` exactly as it is written here, and `entry.previous` is the hash before."""

    number: int
    hash: str
    entry: Annotated[Raw, Meta(extra_json_schema={"type": "object"})]


class Fault(Struct):
    status: int
    message: str


class Error(Struct):
    error: Fault
