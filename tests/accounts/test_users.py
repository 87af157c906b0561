import pytest

from portal.errors import NotAllowed, Refused
from portal.models.users import Role
from portal.registry import users
from tests.support.people import make_user, outbox


def test_staff_add_a_user_with_several_roles_who_is_invited_by_mail(admin, login):
    form = login(admin).get("/admin/users/new")
    person = {"name": "New Person", "email": "new@example.org", "roles": ["forester", "landowner"]}
    assert form.submit("Add the user", username="Staff", **person).errors == [
        "The username “staff” is taken."
    ]
    form.submit("Add the user", username="New.Person", **person)
    assert users.find("new.person").roles == [Role.FORESTER, Role.LANDOWNER]
    assert "/password/" in outbox("new@example.org")[0].body


def test_only_active_approved_foresters_are_listed_and_never_with_contact_details(
    client, admin, login, forester
):
    listed = client.get("/foresters").text
    assert ("Test Fern" in listed, "Private Lane" in listed, "555" in listed, "@" in listed) == (
        True,
        False,
        False,
        False,
    )
    page = login(admin).get(f"/admin/users/{forester.id}").submit("End the approval")
    assert "Test Fern" not in client.get("/foresters").text
    page = page.follow("Approve as a forester").submit("Approve the forester", number="RF9")
    assert "RF9" in client.get("/foresters").text
    page.submit("Deactivate")
    assert "Test Fern" not in client.get("/foresters").text


def test_staff_are_never_approved_foresters(admin, forester):
    with pytest.raises(Refused, match="conflict of interest"):
        users.approve_forester(admin, admin, "RF1")
    users.set_roles(admin, forester, [Role.FORESTER, Role.ADMINISTRATOR])
    assert not forester.is_approved_forester


def test_only_a_user_without_records_can_be_deleted(demo, login):
    staff, unused = login("admin"), make_user("unused")
    refused = staff.get(f"/admin/users/{users.find('forester').id}/delete").submit("Delete the account")
    assert "can only be deactivated" in refused.errors[0]
    staff.get(f"/admin/users/{unused.id}/delete").submit("Delete the account")
    assert (users.find("unused"), users.find("forester").roles) == (None, [Role.FORESTER])


def test_the_last_administrator_stays(admin):
    with pytest.raises(Refused, match="one active administrator"):
        users.set_active(admin, admin, active=False)
    with pytest.raises(Refused, match="one active administrator"):
        users.set_roles(admin, admin, [Role.PARTICIPANT])


def test_operations_check_their_actor_whatever_the_view_did(owner, forester):
    with pytest.raises(NotAllowed):
        users.set_roles(owner, owner, [Role.ADMINISTRATOR])


def test_an_edit_from_a_stale_page_changes_nothing_and_keeps_what_was_typed(owner, login):
    client = login(owner)
    first, second = client.get("/account"), client.get("/account")
    first.submit("Save your details", city="Tifton")
    page = second.submit("Save your details", city="Albany")
    assert "changed after you opened" in page.errors[0]
    assert (page.value("city"), owner.contact.city) == ("Albany", "Tifton")
    page.submit("Save your details")
    assert owner.contact.city == "Albany"
