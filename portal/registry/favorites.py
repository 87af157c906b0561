"""Saved projects: in the account of a user who is logged in, and otherwise in a cookie."""

import re
from collections.abc import Iterable

from sqlalchemy import delete, select

from portal.models.base import db
from portal.models.projects import Favorite, Project, Status
from portal.models.users import User
from portal.registry.transactions import transaction

COOKIE = "favorites"
# As many as a cookie can hold.
MOST_IN_COOKIE = 400


def ids_in(text: str) -> list[int]:
    """The project numbers in "3.17", "3,17" or "GCR-00003, GCR-00017", in order and once each."""
    return list(dict.fromkeys(int(digits) for digits in re.findall("[0-9]+", text) if len(digits) <= 9))


def saved_by(user: User) -> list[int]:
    return list(db.session.scalars(select(Favorite.project_id).where(Favorite.user_id == user.id)))


def keep(user: User, project_ids: Iterable[int]) -> None:
    if wanted := set(project_ids):
        with transaction():
            new = Project.id.in_(wanted - set(saved_by(user)))
            for project_id in db.session.scalars(
                select(Project.id).where(new, Project.status == Status.REGISTERED)
            ):
                db.session.add(Favorite(user_id=user.id, project_id=project_id))


def drop(user: User, project_id: int) -> None:
    with transaction():
        db.session.execute(
            delete(Favorite).where(Favorite.user_id == user.id, Favorite.project_id == project_id)
        )
