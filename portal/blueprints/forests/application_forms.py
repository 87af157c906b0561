"""The questions of a forest application: sections 3 and 7.5 of the protocol."""

from decimal import Decimal
from typing import Any

from werkzeug.datastructures import MultiDict
from wtforms import Field, FieldList, FormField, ValidationError

from portal import formats
from portal.blueprints.apply.people import PersonForm
from portal.blueprints.common.fields import (
    Checks,
    County,
    Email,
    Latitude,
    Longitude,
    Number,
    Phone,
    Radios,
    Text,
    Tick,
    Whole,
    YesNo,
)
from portal.blueprints.common.forms import Form
from portal.errors import InputError
from portal.files.counties import counties_near
from portal.models.projects import Method, ProjectType
from portal.parsing import split_coordinates
from portal.registry.context import settings

MOST_COUNTIES = 20
# More than the area of Georgia's largest county, Ware.
MOST_ACRES = Decimal(600_000)

PURPOSES = ("Carbon sequestration", "Timber production", "Wildlife habitat", "Water quality", "Ecosystem restoration",
            "Recreation and scenery", "Other")  # fmt: skip
CERTIFICATIONS = ("Georgia Forest Stewardship Program", "American Tree Farm System", "Forest Stewardship Council",
                  "Sustainable Forestry Initiative", "Other")  # fmt: skip


class LandownerForm(PersonForm):
    same = Tick("The landowner is the same as the participant", optional=True)
    name = Text("Landowner's full name")
    street = Text("Street address or P.O. box")
    city = Text("City", width="medium")
    state = Text("State", width="medium")
    postal_code = Text("ZIP code", width="short", longest=20)
    phone = Phone("Phone number")
    fax = Phone("Fax number", optional=True)
    email = Email("Email address", optional=True)

    def validate(self, extra_validators: Any = None) -> bool:
        return self.same.data or super().validate(extra_validators)

    @property
    def data(self) -> dict[str, Any]:
        return {"same": True} if self.same.data else super().data

    def answer_rows(self) -> list[tuple[str, str]]:
        return [("Landowner", "Same as the participant")] if self.same.data else super().answer_rows()[1:]


class ProjectForm(Form):
    name = Text("Project name", hint="It will be public.", longest=120)
    type = Radios(
        "Project type",
        [ProjectType.AFFORESTATION, ProjectType.FOREST_MANAGEMENT],
        hints={
            ProjectType.AFFORESTATION: "Trees planted since 1990 on land that had not been forest for ten years.",
            ProjectType.FOREST_MANAGEMENT: "Land that was already forest.",
        },
    )
    restricted = Radios(
        "Restriction",
        {False: "Unrestricted", True: "Restricted"},
        hints={True: "Kept as forest by a long-term easement, or held by a land trust or a public body."},
    )
    parcels = Whole(
        "Number of parcels",
        hint="A parcel is one piece of land with one kind of forest on it.",
        least=1,
        default=1,
    )
    method = Radios(
        "Carbon estimation method",
        Method,
        hints={
            Method.TABLES: "A forester describes each stand, and the tables give its carbon. No cruise needed.",
            Method.INVENTORY: "You have a timber cruise from the last ten years, made after any harvest.",
        },
    )
    purposes = Checks("Project purposes", PURPOSES, hint="Choose all that apply.")
    certifications = Checks(
        "Forest certifications", CERTIFICATIONS, hint="Choose all that apply.", optional=True
    )
    available = YesNo(
        "Is the project available to offset buyers?",
        hint="Buyers can then write to you through the registry, without seeing your address.",
    )

    def validate_parcels(self, field: Field) -> None:
        if field.data > settings().max_parcels:
            raise ValidationError(f"A project can have at most {settings().max_parcels:,} parcels.")


class EligibilityForm(Form):
    rights = Tick("The participant owns the land, or has the legal authority to claim its carbon.")
    one_owner = Tick("All the parcels are in Georgia and have one owner.")
    native = Tick("The trees are all species native to Georgia.")
    practices = Tick("Forestry on the land follows Georgia's Best Management Practices.")
    plan = Tick("There is a current ten-year management plan that meets the Forest Stewardship standard.")
    access = Tick("Registry staff may visit the land, with reasonable notice, and see the supporting papers.")
    good_faith = Tick(
        "We will follow the protocol in good faith, and know that it promises no sale or price."
    )


class AfforestationEligibilityForm(EligibilityForm):
    open_land = Tick("The land had not been forest for at least ten years in a row before it was planted.")
    since_1990 = Tick("Planting began on or after January 1, 1990, and makes a fully stocked forest.")


class DeedForm(Form):
    county = County()
    acres = Number("Area in this county", unit="acres", places=2, above_zero=True, most=MOST_ACRES)
    deed_book = Text("Deed book", width="short", longest=30)
    deed_page = Text("Deed page", width="short", longest=30)

    @property
    def is_blank(self) -> bool:
        return not any(field.typed.strip() for field in self)

    def validate(self, extra_validators: Any = None) -> bool:
        return self.is_blank or super().validate(extra_validators)


class ParcelForm(Form):
    name = Text("Parcel name", hint="Like “North field”.", optional=True, longest=80)
    latitude = Latitude("Latitude", hint="Like 31.5493 or 31 32 57.")
    longitude = Longitude("Longitude", hint="Like -82.8493 or 82 50 57.")
    counties = FieldList(FormField(DeedForm), min_entries=1, max_entries=MOST_COUNTIES)
    point_is_right = Tick("The center and the counties are right as they are", optional=True)

    questioned = False

    def process(self, formdata: Any = None, *args: Any, **kwargs: Any) -> None:
        """A phone's map copies both coordinates at once, and they get pasted into the first box."""
        super().process(formdata, *args, **kwargs)
        if not self.longitude.typed.strip() and (pair := split_coordinates(self.latitude.typed)):
            both = MultiDict(zip(("latitude", "longitude"), pair, strict=True))
            self.latitude.process(both)
            self.longitude.process(both)

    @property
    def deeds(self) -> list[DeedForm]:
        return [entry.form for entry in self.counties if not entry.form.is_blank]

    @property
    def next_county_field(self) -> str:
        return f"counties-{self.counties.last_index + 1}-county"

    def check(self) -> None:
        if not self.deeds:
            raise InputError(
                "Choose the county, and enter its acres and deed.", field=self.counties[0].county.name
            )
        chosen: list[str] = []
        for deed in self.deeds:
            if deed.county.data in chosen:
                raise InputError(
                    f"{deed.county.data} County is listed twice. Give it once.", field=deed.county.name
                )
            chosen.append(deed.county.data)
        near = counties_near(self.latitude.data, self.longitude.data)
        if not near:
            raise InputError(
                f"The point {self.latitude.answer}, {self.longitude.answer} is outside Georgia. "
                "Check the latitude (30 to 35) and longitude (-80 to -86).",
                field="latitude",
            )
        self.questioned = not set(near) & set(chosen)
        if self.questioned and not self.point_is_right.data:
            raise InputError(
                f"That point is in {near[0]} County, not in {formats.listed(chosen, 'or')}. "
                "Correct it, or confirm that it is right.",
                field="point_is_right",
            )

    @property
    def data(self) -> dict[str, Any]:
        return {**super().data, "counties": [deed.data for deed in self.deeds]}

    def answer_rows(self) -> list[tuple[str, str]]:
        doubt = " (outside the counties given; confirmed by the applicant)" * self.questioned
        rows = [
            ("Parcel name", self.name.data),
            ("Center", f"{self.latitude.answer}, {self.longitude.answer}{doubt}"),
        ]
        for deed in self.deeds:
            where = f"deed book {deed.deed_book.data}, page {deed.deed_page.data}"
            rows.append((f"{deed.county.data} County", f"{formats.acres(deed.acres.data)} acres; {where}"))
        return rows
