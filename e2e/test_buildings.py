from playwright.sync_api import expect

from e2e.buildings_steps import choose_file, fill, follow, press
from portal.demo.buildings import complete_claim, new_building

# kg CO2e emitted and stored per kg, from the Carbon Leadership Forum's baselines and stored carbon database.
FACTORS = {
    "Normalweight concrete, 4000 psi": ("0.133", "0"),
    "Normalweight concrete, 5000 psi": ("0.159", "0"),
    "Normalweight concrete, 6000 psi": ("0.161", "0"),
    "Lightweight concrete, 5000 psi": ("0.459", "0"),
    "Steel, reinforcing rod": ("0.854", "0"),
    "Steel, welded wire mesh": ("0.854", "0"),
    "CLT (Cross laminated timber)": ("0.2705", "1.605625"),
    "Glue laminated timber (Glulam)": ("0.2587", "1.577456"),
}


def test_a_real_timber_office_is_compared_with_its_concrete_option(samples, admin, owner, visit):
    project = new_building(admin, owner)
    page = visit(owner.username)
    page.goto(f"/buildings/{project.id}/bill/upload")
    choose_file(page, "File", "boms.xlsx", (samples / "buildings/us_template_boms.xlsx").read_bytes())
    press(page, "Preview")
    answer(page, "Which sheet", "Structure")
    press(page, "Continue")
    answer(page, "is the project building", "STR7")
    answer(page, "is the baseline building", "STR4")
    press(page, "Continue")
    press(page, "Import these lines")
    for material, (emitted, stored) in FACTORS.items():
        card = page.get_by_role("group", name=material).first
        card.get_by_text("your own factors", exact=False).first.click()
        fill(card, {"A1–A3": emitted, "Stored": stored, "Source": "Carbon Leadership Forum"})
    press(page, "Confirm matches")
    for figure in ("A 1,339.82", "B 1,811.46", "D 2,224.96", "1,753.32"):
        expect(page.get_by_role("cell", name=figure, exact=True)).to_be_visible()


def test_the_totals_follow_a_line_as_it_is_typed(admin, owner, visit, javascript):
    project = new_building(admin, owner)
    complete_claim(owner, project)
    page = visit(owner.username, javascript=javascript)
    page.goto(f"/buildings/{project.id}/bill")
    follow(page, "Steel plate")
    page.get_by_label("Quantity", exact=True).fill("11.21")
    if javascript:
        page.keyboard.press("Tab")
    else:
        press(page, "Recalculate")
    expect(page.get_by_role("region", name="Totals", exact=True)).to_contain_text("D 57.87")
    page.get_by_label("Quantity", exact=True).press("Enter")
    expect(page.get_by_role("cell", name="D = 57.87")).to_be_visible()


def test_the_what_if_calculator_follows_its_form(visit, javascript):
    page = visit(javascript=javascript)
    page.goto("/what-if")
    page.get_by_label("Baseline line 1, quantity").fill("13.16")
    page.keyboard.press("Tab" if javascript else "Enter")
    expect(page.get_by_role("region", name="Result")).to_contain_text("D 35.75")


def answer(page, question, option):
    control = page.get_by_role("combobox", name=question).or_(page.get_by_role("group", name=question)).first
    if control.evaluate("element => element.tagName") == "SELECT":
        control.select_option(option)
    else:
        control.get_by_label(option, exact=True).check()
