"""Rate limits, counted in the database so that every server shares them."""

from datetime import timedelta
from math import ceil
from typing import Literal

from sqlalchemy import delete

from portal import clock
from portal.errors import TooMany
from portal.formats import counted
from portal.models.base import db
from portal.models.housekeeping import RateCount
from portal.registry.context import settings
from portal.registry.transactions import transaction

Activity = Literal["logins", "resets", "applications", "enquiries", "uploads", "checks", "downloads"]

WINDOW = timedelta(hours=1)


def spend(activity: Activity, client: str) -> None:
    limit = getattr(settings(), f"{activity}_per_hour")
    now, key = clock.now(), f"{activity} {client}"
    with transaction():
        db.session.execute(delete(RateCount).where(RateCount.since <= now - WINDOW))
        used = db.session.get(RateCount, key) or RateCount(key=key, since=now, count=0)
        if used.count >= limit:
            wait = counted(ceil((used.since + WINDOW - now).total_seconds() / 60), "minute")
            raise TooMany(
                f"Your connection has reached the limit of {limit} {activity} an hour. Try again in {wait}."
            )
        used.count += 1
        db.session.add(used)


def refund(activity: Activity, client: str) -> None:
    with transaction():
        if used := db.session.get(RateCount, f"{activity} {client}"):
            used.count -= 1
