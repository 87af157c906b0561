"""The demo's people, and the application that each of its projects begins with."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from decimal import Decimal
from typing import Any

import msgspec

from portal.blueprints.apply.draft import Draft
from portal.models.applications import Answers, Application
from portal.models.projects import Kind, Method, Part, Project, ProjectType
from portal.models.users import Contact, Role, User
from portal.registry import applications, passwords, users
from portal.registry.forests import applications as forest_applications
from portal.registry.parcels import Land

# Phone numbers from 555-0100 to 555-0199 are set aside for fiction.
CONTACT = Contact(
    street="1 Example Road", city="Macon", state="GA", postal_code="31201", phone="478 555 0100"
)

ATTESTATIONS = (
    "rights",
    "one_owner",
    "native",
    "practices",
    "plan",
    "access",
    "good_faith",
    "open_land",
    "since_1990",
)

# Username, name, roles, and what there is to try.
LOGINS = (
    ("admin", "Demo Administrator", [Role.ADMINISTRATOR], "reviews applications and registers projects"),
    ("participant", "Demo Participant", [Role.PARTICIPANT], "classifies and updates forest projects"),
    ("landowner", "Demo Landowner", [Role.LANDOWNER], "reads the records of their land"),
    ("forester", "Demo Forester", [Role.FORESTER], "signs classifications and updates"),
    ("builder", "Demo Building Owner", [Role.PARTICIPANT], "claims, holds and retires credits"),
    ("verifier", "Demo Verifier", [Role.VERIFIER], "checks buildings and forest entities"),
    ("buyer", "Demo Credit Buyer", [Role.HOLDER], "receives and retires credits"),
    ("entity", "Demo Forest Entity", [Role.PARTICIPANT], "reports under California's protocol"),
)


@dataclass
class Cast:
    password_hash: str
    admin: User
    participant: User
    landowner: User
    forester: User
    builder: User
    verifier: User
    buyer: User
    entity: User
    # What earlier parts of the demo made, by project name, for later parts to build on.
    projects: dict[str, Project] = field(default_factory=dict)

    def extra(self, username: str, name: str, *roles: Role) -> User:
        return users.find(username) or _add(username, name, roles, self.password_hash)


def assemble_cast(password: str) -> Cast:
    password_hash = passwords.hash_password(password)
    people = {username: _add(username, name, roles, password_hash) for username, name, roles, _ in LOGINS}
    users.approve_forester(people["admin"], people["forester"], "DEMO-001")
    return Cast(password_hash, **people)  # type: ignore[arg-type]


def person_answers(name: str, email: str = "applicant@example.org") -> dict[str, Any]:
    return {"name": name, "email": email, **asdict(CONTACT)}


def forest_answers(
    name: str,
    lands: Sequence[Land],
    participant: str,
    landowner: str = "",
    *,
    type: ProjectType = ProjectType.AFFORESTATION,
    method: Method = Method.TABLES,
    restricted: bool = False,
    available: bool = True,
) -> Answers:
    about = {"name": name, "type": type, "restricted": restricted, "parcels": len(lands), "method": method}
    aims = {"purposes": ["Carbon sequestration", "Timber production"], "certifications": []}
    return {
        "participant": person_answers(participant),
        "landowner": person_answers(landowner, "landowner@example.org") if landowner else {"same": True},
        "project": {**about, **aims, "available": available},
        "eligibility": dict.fromkeys(ATTESTATIONS, True),
        **{f"parcel-{number}": msgspec.to_builtins(land) for number, land in enumerate(lands, 1)},
    }


def apply(kind: Kind, answers: Answers, fee: Decimal | None = None) -> Application:
    plain = msgspec.json.decode(msgspec.json.encode(answers))
    typed = {step: _as_typed(values) for step, values in plain.items()}
    application = applications.start(kind, typed=typed)
    applications.submit(application, answers, Draft(application).sections, fee)
    return application


def apply_and_accept(
    admin: User,
    kind: Kind,
    answers: Answers,
    people: Mapping[Part, User],
    create: Callable[[Application], Project],
    fee: Decimal | None = None,
) -> Project:
    return applications.accept(admin, apply(kind, answers, fee), people, create)


def pending_forest(admin: User, answers: Answers, people: Mapping[Part, User]) -> Project:
    fee = forest_applications.fee(answers)
    return apply_and_accept(admin, Kind.FOREST, answers, people, forest_applications.create_project, fee)


def _add(username: str, name: str, roles: Sequence[Role], password_hash: str) -> User:
    person = users.Person(name, f"{username}@example.org", contact=CONTACT)
    return users.add_user(None, username, person, roles, password_hash)


def _as_typed(values: Mapping[str, Any], prefix: str = "") -> dict[str, list[str]]:
    typed: dict[str, list[str]] = {}
    for name, value in values.items():
        parts = value if isinstance(value, list) else [] if value is None else [value]
        if parts and isinstance(parts[0], dict):
            for place, part in enumerate(parts):
                typed |= _as_typed(part, f"{name}-{place}-")
        else:
            typed[prefix + name] = [
                ("yes" if part else "no") if isinstance(part, bool) else str(part) for part in parts
            ]
    return typed
