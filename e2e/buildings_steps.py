"""What a building's owner does in the browser, for the journeys to share."""

from playwright.sync_api import expect

from portal.demo.buildings import GLULAM_FRAME


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name).first.click()


def sees(page, text):
    expect(page.get_by_text(text).first).to_be_visible()


def fill(scope, values):
    for label, value in values.items():
        scope.get_by_label(label).fill(value)


def choose_file(page, label, name, content):
    page.get_by_label(label).set_input_files(
        {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    )


def apply(page, name):
    """As a stranger, up to the page that gives the GUID."""
    page.goto("/apply")
    page.get_by_label("A building").check()
    press(page, "Start the application")
    address = {"Street address": "1 Example Road", "City": "Macon", "State": "GA", "ZIP code": "31201"}
    fill(
        page,
        {"Full name": "Test Owen", **address, "Phone number": "478 555 0100", "Email": "owen@example.org"},
    )
    press(page, "Save and continue")
    fill(
        page,
        {"Name of the building": name, "Street address": "5 Example Street", "Completion date": "5/17/2023"},
    )
    page.get_by_label("County").select_option("Fulton")
    page.get_by_label("It is a commercial building").check()
    press(page, "Save and continue")
    expect(page.get_by_role("heading", name="Who is your consultant?")).to_be_visible()
    press(page, "Save and continue")
    expect(page.get_by_role("button", name="Submit the application")).to_be_visible()
    for box in page.get_by_role("checkbox").all():
        box.check()
    press(page, "Submit the application")
    expect(page.get_by_role("button", name="Submit the application")).to_have_count(0)


def prepare_claim(page):
    """From the task list and back to it, with the protocol's worked example as the bill."""
    _answer_questions(page)
    follow(page, "Enter the bill of materials")
    follow(page, "Upload a bill")
    choose_file(page, "File", "glulam_frame_example.csv", GLULAM_FRAME)
    press(page, "Preview")
    press(page, "Import these lines")
    follow(page, "Settle the systems")
    page.get_by_label("Envelope").check()
    fill(
        page,
        {
            "leaving out A4": "No delivery records were kept.",
            "leaving out C1–C4": "The EPDs end at the gate.",
        },
    )
    press(page, "Save")
    follow(page, "Give evidence")
    for product in ("Glulam", "Dowel-laminated timber"):
        follow(page, product)
        fill(page, {"publisher and number": "Example EPD 1"})
        choose_file(page, "Attach the EPD", "epd.pdf", b"%PDF-1.7")
        press(page, "Save")
    follow(page, "Back to the task list")
    follow(page, "Attach EPDs")
    page.get_by_label("Certificate of occupancy").check()
    choose_file(page, "File", "occupancy.pdf", b"%PDF-1.7")
    press(page, "Attach")
    expect(page.get_by_text("Attached occupancy.pdf")).to_be_visible()
    follow(page, "Back to the task list")
    expect(page.get_by_text("7 of 7 tasks are done")).to_be_visible()


def change_line(page, material, values):
    """From the task list and back to it. `values` are by label."""
    follow(page, "Enter the bill of materials")
    follow(page, material)
    fill(page, values)
    press(page, "Save line")
    follow(page, "Back to the task list")


def submit_claim(page, body):
    follow(page, "Check your answers and submit")
    page.get_by_label(body).check()
    page.get_by_label("This claim is true").check()
    press(page, "Submit for verification")
    expect(page.get_by_text("Submitted revision")).to_be_visible()


def _answer_questions(page):
    follow(page, "Name the project team")
    consultant = {
        "Contact person": "Test Connie",
        "Mailing address": "2 Example Road",
        "Email": "connie@example.org",
    }
    group = page.get_by_role("group", name="Primary consultant")
    group.get_by_label("Name", exact=True).fill("Test Studio")
    fill(group, consultant)
    press(page, "Save")
    follow(page, "Describe the building")
    use = page.get_by_role("group", name="Use 1")
    use.get_by_label("Use").select_option("Other commercial")
    fill(use, {"Floor area": "1,500"})
    press(page, "Save")
    follow(page, "Describe your methods")
    fill(
        page, {"the quantities": "A take-off from the model.", "the carbon": "Quantities times EPD factors."}
    )
    press(page, "Save")
    follow(page, "Justify the baseline")
    fill(page, {"built instead": "A steel frame with a metal roof."})
    page.get_by_label("has the same function").check()
    for number in "123":
        comparable = {
            "name": f"Example Shed {number}",
            "Town": "Atlanta",
            "Year": "2022",
            "built of": "Steel",
        }
        fill(page.get_by_role("group", name=f"Comparable building {number}"), comparable)
    press(page, "Save")
