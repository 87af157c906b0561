"""A verifier's way in, from the start page."""

from flask import url_for

from portal.blueprints.common.programme import Action
from portal.models.users import Role, User


def tasks(user: User) -> list[Action]:
    queue = Action(
        "Waiting for verification", url_for("verification.queue"), "Your body’s queue, oldest first"
    )
    return [queue] if Role.VERIFIER in user.roles else []
