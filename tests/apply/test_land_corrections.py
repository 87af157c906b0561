from portal import clock
from portal.models.projects import Status
from portal.registry import projects
from portal.registry.forests import registration
from portal.registry.forests.classification import signatures_in_force
from portal.registry.parcels import parcels_of
from tests.proof.support import portal
from tests.stands.projects import pending, registered, sign
from tests.support.wizard import county


def test_correcting_a_signed_parcel_needs_a_new_signature_and_a_fee_that_fits(admin, owner, forester, login):
    project, staff = pending(owner, forester, acres=(75, 20)), login(admin)
    for parcel in parcels_of(project):
        sign(forester, parcel)
    projects.record_fee(admin, project, project.fee_due, clock.today())
    report = staff.get(f"/projects/{project.id}/classification-report.pdf").data
    form = (
        staff.get(f"/admin/projects/{project.id}")
        .follow("Parcels and their classifications")
        .follow("Correct the acres or deed")
    )
    assert form.submit("Correct the parcel", reason="None.").errors == ["Nothing was changed."]

    wider = form.submit("Add another county", {"counties-0-acres": "750"})
    page = wider.submit("Correct the parcel", county(1, "Bacon", "5"), reason="A digit was missing.")
    assert "from 75.0 acres in Coffee" in page.text
    assert (project.status, project.acres, project.counties) == (Status.PENDING, 775, ("Bacon", "Coffee"))
    assert (project.fee_due, project.fee_received_on, len(signatures_in_force(project))) == (250, None, 1)
    assert "newer report" in staff.get("/verify").submit("Check the PDF", file=("old.pdf", report)).text

    sign(forester, parcels_of(project)[0])
    projects.record_fee(admin, project, project.fee_due, clock.today())
    projects.record_maps(admin, project)
    registration.register(admin, project)
    # Example 1 holds 1,618.47 tCO2e on 75 acres.
    first_year = staff.get(f"/api/v1/projects/{project.id}/activity").json["years"][0]
    assert (first_year["stock"], portal("check").exit_code) == (16724.23, 0)


def test_a_registered_projects_land_cannot_be_edited(admin, owner, forester, login):
    project = registered(admin, owner, forester)
    form = login(admin).get(f"/admin/projects/{project.id}/parcels/1/land")
    assert (
        "is registered"
        in form.submit("Correct the parcel", {"counties-0-acres": "80"}, reason="More.").errors[0]
    )
    assert parcels_of(project)[0].acres == 75
