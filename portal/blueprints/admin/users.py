from flask import Blueprint, Response, request, url_for

from portal.blueprints.accounts.forms import DetailsForm
from portal.blueprints.common.access import load, me, staff_only
from portal.blueprints.common.fields import Checks, Email, LongText, Password, Text
from portal.blueprints.common.forms import Form, errors_flashed, errors_shown_on
from portal.blueprints.common.paging import paged
from portal.blueprints.common.responses import done, go_to, page
from portal.models.users import Role, User
from portal.registry import passwords, users

blueprint = Blueprint("admin_users", __name__, url_prefix="/admin/users")

ROLES = {role: role.capitalize() for role in Role}


class UserForm(DetailsForm):
    email = Email("Email address", optional=True)
    roles = Checks("Roles", ROLES, missing="Choose at least one role.")
    notes = LongText("Staff notes", optional=True)


class NewUserForm(DetailsForm):
    roles = Checks("Roles", ROLES, missing="Choose at least one role.")
    password = Password(
        "First password",
        hint="Leave it empty, and they are emailed a link to choose their own.",
        optional=True,
        autocomplete="new-password",
    )


class ApprovalForm(Form):
    number = Text("Georgia registered forester number", width="medium", longest=30)


def _url(user: User) -> str:
    return url_for(".edit", user_id=user.id)


@blueprint.get("")
@staff_only
def listing() -> Response:
    role = next((role for role in Role if role == request.args.get("role")), None)
    found = users.matching(request.args.get("q", ""), role)
    return page(
        "admin/users.html", users=paged(found.where(User.locked) if "locked" in request.args else found)
    )


@blueprint.route("/new", methods=["GET", "POST"])
@staff_only
def add() -> Response:
    form = NewUserForm()
    if form.validate_on_submit():
        with errors_shown_on(form):
            password_hash = form.password.data and passwords.hash_password(form.password.data)
            user = users.add_user(me(), form.username.data, form.person, form.roles.data, password_hash)
            return done(
                f"Added {user.name}{'' if password_hash else ', and emailed an invitation'}.", _url(user)
            )
    return page("admin/user_new.html", form=form)


@blueprint.route("/<int:user_id>", methods=["GET", "POST"])
@staff_only
def edit(user_id: int) -> Response:
    user = load(User, user_id)
    form = UserForm(data=UserForm.values_of(user))
    if form.validate_on_submit():
        with errors_shown_on(form):
            users.edit_user(
                me(), user, form.username.data, form.person, form.roles.data, form.notes.data, form.seen.data
            )
            return done("The account is saved.", _url(user))
    return page("admin/user.html", form=form, account=user)


@blueprint.route("/<int:user_id>/approve", methods=["GET", "POST"])
@staff_only
def approve(user_id: int) -> Response:
    user = load(User, user_id)
    form = ApprovalForm(number=user.forester_number)
    if form.validate_on_submit():
        with errors_shown_on(form):
            users.approve_forester(me(), user, form.number.data)
            return done(f"{user.name} is on the public list of approved foresters.", _url(user))
    return page("admin/user_approve.html", form=form, account=user)


@blueprint.post("/<int:user_id>/<any(unlock, activate, deactivate, unapprove, invite):change>")
@staff_only
def change(user_id: int, change: str) -> Response:
    user = load(User, user_id)
    with errors_flashed():
        if change in ("activate", "deactivate"):
            users.set_active(me(), user, active=change == "activate")
        else:
            {"unlock": users.unlock, "unapprove": users.end_approval, "invite": users.resend_invitation}[
                change
            ](me(), user)
        outcomes = {
            "unlock": "unlocked",
            "unapprove": "no longer an approved forester",
            "invite": "invited again",
        }
        return done(f"{user.name} is {outcomes.get(change, f'{change}d')}.", _url(user))
    return go_to(_url(user))


@blueprint.route("/<int:user_id>/delete", methods=["GET", "POST"])
@staff_only
def delete(user_id: int) -> Response:
    user, form = load(User, user_id), Form()
    if form.validate_on_submit():
        with errors_shown_on(form):
            users.delete_user(me(), user)
            return done("The account is deleted.", url_for(".listing"))
    return page("admin/user_delete.html", form=form, account=user)
