from datetime import date

from playwright.sync_api import expect

from e2e import verification_steps as verifying
from e2e.buildings_steps import choose_file, follow, press, sees
from portal import clock
from portal.carbon.entities.summary import DESCRIPTION_NAMES
from portal.models.users import Role
from tests.entities.support import listed_body
from tests.support.client import pdf_text
from tests.support.people import make_user

# On 100 hectares these hold 20,377.62 t C.
TREES = "plot,species,dbh_cm,status,count,baf,year\n" + "".join(
    f"{plot},DF,65,L,{count},30,2024\n" for plot, count in enumerate((5, 6, 5, 6), 1)
)


def fill(page, answers):
    for label, value in answers.items():
        page.get_by_label(label).first.fill(value)


def apply(page):
    page.goto("/apply")
    page.get_by_label("California forest entity").check()
    press(page, "Start the application")
    sees(page, "Step 1 of")
    press(page, "Save and continue")
    fill(page, {"Name of the forest": "Fern Gulch", "Legal name": "Fern Gulch Trust", "Area of your": "247"})
    fill(page, {"First year": "2024", "Latitude": "39 18 36", "Longitude": "123.52"})
    press(page, "Save and continue")
    page.get_by_label("California only").check()
    page.get_by_label("Equity share").check()
    press(page, "Save and continue")
    fill(page, dict.fromkeys(DESCRIPTION_NAMES.values(), "Described."))
    press(page, "Save and continue")
    sees(page, "Check your answers")
    for attestation in page.get_by_role("checkbox").all():
        attestation.check()
    press(page, "Submit the application")
    sees(page, "GUID")


def open_report(page, year):
    page.goto("/start")
    follow(page, f"Prepare the {year} report")


def enter_inventory(page, javascript):
    follow(page, "Enter the inventory")
    follow(page, "Upload trees")
    choose_file(page, "File", "trees.csv", TREES.encode())
    press(page, "Preview")
    press(page, "Add to the inventory")
    fill(page, {"Sampling method": "Prism points on a grid.", "Area of Whole forest": "100"})
    if javascript:
        page.keyboard.press("Tab")
    else:
        press(page, "Recalculate")
    expect(page.locator("#worksheet")).to_contain_text("20,377.62")
    press(page, "Save the inventory")
    sees(page, "The inventory is saved.")
    follow(page, "Whole forest")
    follow(page, "Plot 1")
    # The slip that the verifier will find: this tree stood on a 1/25-hectare plot, not 1/125.
    add_tree(page, "1/125")


def add_tree(page, size):
    page.get_by_label("Tallied by").select_option("plot-hectares")
    fill(page, {"Species": "redwood", "DBH": "80", "Factor or size": size})
    press(page, "Add the tree")
    sees(page, "Tree 2 is added.")


def answer_and_send(page, **answers):
    follow(page, "Answer the monitoring questions")
    fill(page, {"person completing": "Pat Example", "officer who": "Lee Example", **answers})
    press(page, "Save the answers")
    follow(page, "mark it verification ready")
    page.get_by_label("Test Assurance").check()
    page.get_by_label("To the best of our knowledge").check()
    press(page, "Freeze and send to the verifier")
    sees(page, "frozen for its verifier")


def accept(staff, year):
    staff.goto("/start")
    follow(staff, f"Accept the {year} report")
    press(staff, "Accept and publish")
    sees(staff, f"The {year} report is accepted")


def certificate(page):
    page.goto("/projects/1")
    return pdf_text(
        page.request.get(
            page.get_by_role("link", name="Download the certificate").get_attribute("href")
        ).body()
    )


def test_an_entity_is_corrected_certified_and_then_reports_a_decline(visit, admin, owner, javascript):
    listed_body(admin, make_user("vera", Role.VERIFIER))
    clock.move_to(date(2026, 3, 2))
    entity, staff, verifier, anyone = (
        visit(name, javascript=javascript) for name in ("owen", "staff", "vera", None)
    )

    apply(entity)
    staff.goto("/admin/applications")
    follow(staff, "Fern Gulch")
    press(staff, "Create the project")
    sees(staff, "Annual reports")

    open_report(entity, 2024)
    follow(entity, "Add a map")
    choose_file(entity, "Map of the forest", "map.kml", b"<kml/>")
    press(entity, "Add the map")
    enter_inventory(entity, javascript)
    open_report(entity, 2024)
    answer_and_send(entity)

    verifying.open_review(verifier)
    verifying.meet_checklist(verifier, estimate="21,000")
    sees(verifier, "More than 15% is a material misstatement")
    verifying.raise_finding(verifier, "Plot 1", "The redwood's expansion is too high.")
    verifying.open_review(verifier)
    verifying.return_for_changes(verifier, "A material misstatement.")

    open_report(entity, 2024)
    follow(entity, "Finding 1")
    entity.get_by_role("textbox").fill("The plot size was mistyped.")
    press(entity, "Send the answer")
    entity.goto("/projects/1/entity/plots/1")
    press(entity, "Remove tree 2")
    sees(entity, "Removed tree 2.")
    add_tree(entity, "1/25")
    open_report(entity, 2024)
    answer_and_send(entity)

    verifying.open_review(verifier)
    verifying.close_finding(verifier, 1)
    verifying.open_review(verifier)
    verifying.meet_checklist(verifier, estimate="21,000")
    verifying.sign_opinion(verifier)
    sees(verifier, "Positive opinion")
    accept(staff, 2024)
    assert "was verified" in certificate(anyone)
    sees(anyone, "21,361.40")

    open_report(entity, 2025)
    follow(entity, "Record disturbances")
    entity.get_by_label("Cause").select_option("fire")
    fill(entity, {"Date": "8/2/2025", "Carbon lost": "5,000", "What happened": "A wildfire on 60 acres."})
    press(entity, "Record the change")
    follow(entity, "Back to the report")
    answer_and_send(entity, **{"Stocks from a growth model": "16,361.397", "Model (optional)": "FVS"})
    verifying.open_review(verifier)
    verifying.meet_checklist(verifier)
    verifying.sign_opinion(verifier)
    sees(verifier, "Positive opinion")
    accept(staff, 2025)
    assert "18,330.00" in certificate(anyone)
    sees(anyone, "New plots must be measured by August 2, 2028")
