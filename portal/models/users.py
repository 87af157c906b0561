import secrets
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from portal import clock
from portal.models.base import Base, Snapshot, Word


class Role(StrEnum):
    ADMINISTRATOR = "administrator"
    FORESTER = "forester"
    PARTICIPANT = "participant"
    LANDOWNER = "landowner"
    VERIFIER = "verifier"
    HOLDER = "credit holder"


@dataclass(frozen=True)
class Contact:
    """How to reach a person. Private: for administrators and those on the same project."""

    contact_person: str = ""
    street: str = ""
    city: str = ""
    state: str = ""
    postal_code: str = ""
    phone: str = ""
    fax: str = ""

    @property
    def address(self) -> str:
        return ", ".join(filter(None, [self.street, self.city, f"{self.state} {self.postal_code}".strip()]))


def new_login_key() -> str:
    return secrets.token_hex(16)


class UserRole(Base):
    __tablename__ = "user_roles"

    user_id: Mapped[int] = mapped_column(ForeignKey("users.id", ondelete="CASCADE"), primary_key=True)
    role: Mapped[Role] = mapped_column(Word(Role), primary_key=True, index=True)


class User(Base):
    __tablename__ = "users"

    id: Mapped[int] = mapped_column(primary_key=True)
    username: Mapped[str] = mapped_column(unique=True)
    name: Mapped[str]
    organization: Mapped[str] = mapped_column(default="")
    email: Mapped[str] = mapped_column(index=True)
    contact: Mapped[Contact] = mapped_column(Snapshot(Contact), default=Contact())
    search_text: Mapped[str]
    notes: Mapped[str] = mapped_column(default="")
    created_at: Mapped[datetime] = mapped_column(default=clock.now)

    # Empty until an invited user chooses a password.
    password_hash: Mapped[str] = mapped_column(default="")
    # Every login and password link carries this, so replacing it ends them all.
    login_key: Mapped[str] = mapped_column(default=new_login_key)
    active: Mapped[bool] = mapped_column(default=True)
    failed_logins: Mapped[int] = mapped_column(default=0)
    locked: Mapped[bool] = mapped_column(default=False)

    forester_number: Mapped[str] = mapped_column(default="")
    forester_approved_on: Mapped[date | None]

    role_rows: Mapped[list[UserRole]] = relationship(cascade="all, delete-orphan", lazy="selectin")

    # What Flask-Login asks of a user.
    is_authenticated = True
    is_anonymous = False

    @property
    def is_active(self) -> bool:
        return self.active

    def get_id(self) -> str:
        return f"{self.id}:{self.login_key}"

    @property
    def roles(self) -> list[Role]:
        held = {row.role for row in self.role_rows}
        return [role for role in Role if role in held]

    @property
    def is_administrator(self) -> bool:
        return Role.ADMINISTRATOR in self.roles

    @property
    def is_approved_forester(self) -> bool:
        return self.active and Role.FORESTER in self.roles and self.forester_approved_on is not None
