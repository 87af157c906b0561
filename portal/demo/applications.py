"""Applications that staff have yet to decide, and accounts that need their attention."""

from contextlib import suppress
from decimal import Decimal

from portal.demo.common import Cast, apply, forest_answers
from portal.errors import Refused
from portal.files.counties import inside_point
from portal.models.applications import Application
from portal.models.projects import Kind
from portal.models.users import Role
from portal.registry import applications, passwords
from portal.registry.forests.applications import fee
from portal.registry.parcels import Deed, Land


def build(cast: Cast) -> None:
    _applied("Gopher Tortoise Sandhills", "Sandhill Demo Farms", "Taylor", "212.5")
    _applied("Ogeechee Bottoms", "Ogeechee Demo Hunting Club", "Jenkins", "640")
    returned = _applied("Pecan Row Pines", "Pecan Row Demo Orchards", "Lee", "48")
    applications.send_back(
        cast.admin, returned, "The deed book and page are for another tract. Please check them."
    )

    cast.extra("new.forester", "Demo Forester Awaiting Approval", Role.FORESTER)
    locked = cast.extra("locked.owner", "Demo Locked-Out Owner", Role.PARTICIPANT)
    for _ in range(passwords.FAILURES_THAT_LOCK):
        with suppress(Refused):
            passwords.count_attempt(locked, right=False)


def _applied(name: str, participant: str, county: str, acres: str) -> Application:
    answers = forest_answers(
        name, [Land(*inside_point(county), [Deed(county, Decimal(acres), "77", "301")])], participant
    )
    return apply(Kind.FOREST, answers, fee(answers))
