"""What was reported about a forest project after its registration."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from portal import clock
from portal.carbon.forests.basis import Change
from portal.carbon.forests.history import YearRow
from portal.carbon.forests.inventory import Inventory
from portal.carbon.forests.stands import Choice
from portal.models.base import Base, Snapshot, Word


class EventKind(Choice):
    STANDARD = "standard", "Standard update"
    THINNING = "thinning", "Thinning"
    DISTURBANCE = "disturbance", "Harvest or disturbance"
    SALE = "sale", "Change of ownership"
    RESTRICTION = "restriction", "Change of restriction"
    AVAILABILITY = "availability", "Change of market availability"
    SWITCH = "switch", "Switch to forest inventory"
    REVISION = "revision", "Revised inventory figures"
    WITHDRAWAL = "withdrawal", "Change taken back"
    FINAL = "finalize", "Year finalized"


# Each of these adds one change to its parcel's basis.
MOVES_CARBON = (
    EventKind.THINNING,
    EventKind.DISTURBANCE,
    EventKind.SALE,
    EventKind.SWITCH,
    EventKind.REVISION,
)


class Cause(Choice):
    HARVEST = "harvest", "Harvest"
    FIRE = "fire", "Fire"
    WEATHER = "weather", "Storm or other weather"
    PESTS = "pests", "Insects or disease"
    CLEARING = "clearing", "Clearing for another use"
    OTHER = "other", "Other disturbance"


@dataclass(frozen=True)
class Report:
    """What a participant reports. `details` is free text, so it stays off the public record."""

    kind: EventKind
    year: int
    change: Change | None = None
    counties: tuple[tuple[str, Decimal], ...] = ()
    cause: Cause | None = None
    details: str = ""
    restricted: bool | None = None
    inventory: Inventory | None = None
    # The change that a withdrawal takes back, as the timeline gave it.
    takes_back: str = ""


@dataclass(frozen=True)
class Update:
    """What a forester signs: a report, with the open years as they stand and as they would become."""

    report: Report
    before: tuple[YearRow, ...]
    after: tuple[YearRow, ...]


class ForestEvent(Base):
    __tablename__ = "forest_events"

    id: Mapped[int] = mapped_column(primary_key=True)
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), index=True)
    # None where the event concerns the whole project.
    parcel_id: Mapped[int | None] = mapped_column(ForeignKey("parcels.id"), index=True)
    year: Mapped[int]
    kind: Mapped[EventKind] = mapped_column(Word(EventKind))
    summary: Mapped[str]
    details: Mapped[str] = mapped_column(default="")
    counties: Mapped[tuple[tuple[str, Decimal], ...]] = mapped_column(
        Snapshot(tuple[tuple[str, Decimal], ...]), default=()
    )
    signer_name: Mapped[str] = mapped_column(default="")
    at: Mapped[datetime] = mapped_column(default=clock.now)
    # Taken back before its year was closed. The event that did so quotes it, and the log keeps both.
    withdrawn: Mapped[bool] = mapped_column(default=False)
    # The parcel that a disturbance's acres became.
    new_parcel_id: Mapped[int | None] = mapped_column(ForeignKey("parcels.id"))
