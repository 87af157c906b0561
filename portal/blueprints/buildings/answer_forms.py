"""The forms of the task list."""

from wtforms import Field, FieldList, FormField, ValidationError

from portal import clock
from portal.blueprints.common import fields
from portal.blueprints.common.forms import Form
from portal.carbon.buildings.bill import FULL_LIFE, SYSTEMS_IN_SCOPE, Omission, Stage
from portal.carbon.buildings.claim import (
    COMPARABLES_NEEDED,
    USES,
    Baseline,
    Comparable,
    Evidence,
    Party,
    Product,
    Site,
    Team,
    Use,
)
from portal.carbon.buildings.units import Unit
from portal.errors import InputError
from portal.registry.buildings.answers import require_eligible

USE_ROWS = 6


class PartyForm(Form):
    organization = fields.Text("Name", hint="The company, public body or person. This is shown in public.")
    contact = fields.Text("Contact person")
    address = fields.Text("Mailing address", longest=400)
    email = fields.Email("Email address")
    phone = fields.Phone("Phone number", optional=True)


class TeamForm(Form):
    owner = FormField(PartyForm)
    consultant = FormField(PartyForm)
    architect = fields.Text("Architecture firm", optional=True)
    engineer = fields.Text("Structural engineering firm", optional=True)
    contractor = fields.Text("General contractor", optional=True)
    seen = fields.Hidden()

    def team(self) -> Team:
        parties = Party(**self.owner.data), Party(**self.consultant.data)
        return Team(*parties, self.architect.data, self.engineer.data, self.contractor.data)


class PlaceForm(Form):
    address = fields.Text("Street address of the building", hint="With its town. This is shown in public.")
    county = fields.County()
    completed_on = fields.Date(
        "Completion date",
        hint="Like 3/27/2024. If it is still being built, give the expected date. It must be after January 1, "
        "2021; the registry can waive this for a building completed after January 1, 2019.",
    )

    def check(self) -> None:
        require_eligible(self.completed_on.data)


class AllOrNothing(Form):
    """A row that may be left empty, but not half filled in."""

    def check(self) -> None:
        empty = [field for field in self if field.is_empty]
        if empty and len(empty) < len(list(self)):
            raise InputError(
                f"{empty[0].label.text}: fill this in, or clear its row.", field=empty[0].short_name
            )

    @property
    def is_filled(self) -> bool:
        return not any(field.is_empty for field in self)


class UseForm(AllOrNothing):
    use = fields.Select("Use", USES, optional=True)
    floor_area = fields.Number("Floor area", places=2, above_zero=True, optional=True)


class SiteForm(PlaceForm):
    area_unit = fields.Radios("Unit of floor area", {Unit.FT2: "Square feet", Unit.M2: "Square meters"})
    uses = FieldList(FormField(UseForm), min_entries=USE_ROWS, max_entries=USE_ROWS)
    seen = fields.Hidden()

    def check(self) -> None:
        super().check()
        if not self.site().uses:
            raise InputError("Give at least one use, with its floor area.", field="uses-0-use")

    def site(self) -> Site:
        uses = tuple(Use(row.use.data, row.floor_area.data) for row in self.uses if row.is_filled)
        return Site(self.address.data, self.county.data, self.completed_on.data, uses)


class MethodsForm(Form):
    quantities = fields.LongText(
        "How were the quantities worked out?",
        hint="The standards, methods and software behind the bill of materials, such as a Revit take-off.",
    )
    carbon = fields.LongText(
        "How was the carbon worked out?",
        hint="The standards, software and data for emitted (embodied) and stored (embedded) carbon.",
    )
    seen = fields.Hidden()


class ComparableForm(AllOrNothing):
    building = fields.Text("Building’s name", optional=True)
    place = fields.Text("Town", optional=True)
    year = fields.Year("Year completed", optional=True)
    construction = fields.Text("What it is built of", optional=True)

    def validate_year(self, field: Field) -> None:
        if field.data > clock.today().year:
            raise ValidationError("Year completed: it cannot be in the future.")


class BaselineForm(Form):
    from_prototypes = fields.Tick(
        "Use the registry’s DOE prototype values as the baseline",
        hint="They are weighted by the floor area of each use, and the rest of this page is not needed.",
        optional=True,
    )
    summary = fields.LongText(
        "What would have been built instead?", hint="Its foundation, frame and envelope.", optional=True
    )
    floor_area = fields.Number(
        "Baseline’s floor area",
        hint="Only if it differs from the project’s. The baseline is then scaled to the project’s size.",
        places=2,
        above_zero=True,
        optional=True,
    )
    equivalent = fields.Tick(
        "The baseline has the same function, site, orientation and operating energy as the project, and both "
        "were assessed with the same software and data",
        optional=True,
    )
    comparables = FieldList(
        FormField(ComparableForm), min_entries=COMPARABLES_NEEDED, max_entries=COMPARABLES_NEEDED
    )
    seen = fields.Hidden()

    def baseline(self) -> Baseline:
        comparables = tuple(Comparable(*row.data.values()) for row in self.comparables if row.is_filled)
        return Baseline(self.summary.data, self.equivalent.data, comparables, self.from_prototypes.data)


class ScopeForm(Form):
    same_systems = fields.Checks(
        "Is any system exactly the same in both buildings?",
        {system: system.capitalize() for system in SYSTEMS_IN_SCOPE},
        hint="It would cancel out, so it needs no lines.",
        optional=True,
    )
    a4 = fields.LongText("Reason for leaving out A4, transport to the site", optional=True, longest=1000)
    c1_c4 = fields.LongText("Reason for leaving out C1–C4, end of life", optional=True, longest=1000)
    service_life = fields.Whole(
        "Service life of the building",
        hint=f"A mass-timber building counts as {FULL_LIFE} years. At 60 years, 60% of stored carbon counts.",
        unit="years",
        least=1,
        most=1000,
    )
    seen = fields.Hidden()

    def omissions(self) -> tuple[Omission, ...]:
        reasons = {Stage.TRANSPORT: self.a4.data, Stage.END_OF_LIFE: self.c1_c4.data}
        return tuple(Omission(stage, reason) for stage, reason in reasons.items() if reason)


class ProductForm(Form):
    epd = fields.Text("EPD’s publisher and number", optional=True)
    epd_attachment_id = fields.Select("An EPD that is already attached", optional=True, blank="None")
    file = fields.File("Attach the EPD", optional=True, accept=(".pdf", ".json"))
    origin = fields.Text("Forest or farm", hint="Where it grew, and the species.", optional=True, longest=500)
    mill = fields.Text("Mill or plant", hint="Name and place.", optional=True, longest=500)
    processing = fields.Text(
        "Further processing", hint="Laminating or machining, if any.", optional=True, longest=500
    )
    transport = fields.Text(
        "Transport between them", hint="Mode and distance of each leg.", optional=True, longest=500
    )
    inventory_data = fields.Text(
        "Life-cycle inventory data", hint="The source of its A1–A3 figure.", optional=True, longest=500
    )
    also_for = fields.Checks(
        "Are any of these the same product?", hint="They get this evidence too.", optional=True
    )
    seen = fields.Hidden()

    def product(self, material: str) -> Product:
        evidence = {
            name: value for name, value in self.data.items() if name not in ("file", "also_for", "seen")
        }
        return Product(material, **evidence)


class AttachmentForm(Form):
    kind = fields.Radios("What is it?", [kind for kind in Evidence if kind is not Evidence.BILL])
    file = fields.File(
        "File", hint="An EPD in openEPD format (.json) is read, and can then be chosen for any line."
    )
    excludes_biogenic = fields.Tick(
        "For an openEPD file of a wood product: I have checked that its figures leave out biogenic carbon",
        optional=True,
    )


class SubmitForm(Form):
    body = fields.Radios(
        "Verification body", hint="You engage and pay them. They must be independent of you."
    )
    attested = fields.Tick("This claim is true and complete, and its carbon is claimed in no other program")
    seen = fields.Hidden()


class WaiverForm(Form):
    reason = fields.LongText("Reason for the waiver", hint="It is printed in the reports.", longest=1000)
    seen = fields.Hidden()
