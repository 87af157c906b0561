"""Annex C's questions, the year's changes and harvests, the baseline's description, and sending the report."""

from dataclasses import asdict
from decimal import Decimal
from typing import Any

from portal.blueprints.common.fields import Date, LongText, Number, Radios, Select, Text, Tick, YesNo
from portal.blueprints.common.forms import Form
from portal.carbon.entities import cycle
from portal.carbon.entities.products import END_USES, WOOD_WEIGHTS, Harvest, VolumeUnit
from portal.carbon.entities.report import (
    CAUSE_NAMES,
    DISTURBANCES,
    OTHER_GAS_SOURCES,
    Answers,
    Change,
    OtherGas,
)
from portal.carbon.entities.summary import Scope
from portal.errors import InputError
from portal.models.entities import Entity

MOST_TONS = 10**10
OTHER_WOOD = "Another wood"


def _tons(label: str, unit: str = "t C", **options: Any) -> Number:
    return Number(label, unit=unit, places=3, most=MOST_TONS, width="medium", **options)


def _if_any(label: str, hint: str) -> LongText:
    return LongText(label, optional=True, hint=hint, longest=2000)


class AnswersForm(Form):
    modeled_tons_c = _tons(
        "Stocks from a growth model",
        optional=True,
        hint="Leave this blank to report your inventory's total. In a year when you did not measure every plot, "
        "you may give a model's figure for the required pools instead.",
    )
    model = Text("Model", optional=True, hint="Its name and version, and who ran it.")
    outside_tons_c = _tons("Stocks in other states", optional=True, hint="Shown apart, as unverified.")
    growth = _if_any("Growth, restoration or planting", "Anything notable this year.")
    plan_deviation = _if_any(
        "Departures from your management and monitoring plans", "Leave blank to state that you followed them."
    )
    outside_operations = _if_any(
        "Operations changed outside your boundary", "Because you report here. Leave blank if there were none."
    )
    outside_emissions = _if_any(
        "Emissions expected to change outside your boundary", "Because you report here. Leave blank if none."
    )
    projects = _if_any(
        "Forest projects", "The type of any that you report to a registry, or began this year."
    )
    remarks = _if_any("Anything else to report", "Such as agreements that affect your stocks.")
    has_other_gases = YesNo(
        "Did you fertilize, restore wetland, grow nitrogen-fixing trees or burn?",
        hint="These release methane or nitrous oxide. From your fourth year, you must estimate them.",
    )
    fertilizer = _tons(OTHER_GAS_SOURCES["fertilizer"], "tCO2e", optional=True)
    wetlands = _tons(OTHER_GAS_SOURCES["wetlands"], "tCO2e", optional=True)
    nitrogen_fixers = _tons(OTHER_GAS_SOURCES["nitrogen_fixers"], "tCO2e", optional=True)
    burning = _tons(OTHER_GAS_SOURCES["burning"], "tCO2e", optional=True)
    other_gases_method = Text(
        "How you estimated them",
        optional=True,
        hint="The protocol points to the IPCC's Good Practice Guidance.",
    )
    completed_by = Text("Name of the person completing this report")
    officer = Text("Name of the officer who reviewed it", hint="A sole owner may be both.")

    @classmethod
    def of(cls, entity: Entity) -> "AnswersForm":
        saved = entity.draft.answers
        data = asdict(saved) if saved else {}
        if saved and saved.other_gases is not None:
            data |= {
                "has_other_gases": bool(saved.other_gases),
                **{g.source: g.tco2e for g in saved.other_gases},
            }
        form = cls(data=data)
        form.has_other_gases.optional = not cycle.asks_for_other_gases(entity.summary.first_year, entity.year)
        if entity.brought_forward is None:
            del form["modeled_tons_c"], form["model"]
        if entity.summary.scope is not Scope.NATIONWIDE:
            del form["outside_tons_c"]
        return form

    def check(self) -> None:
        if self.data.get("modeled_tons_c") is not None and not self.model.data:
            raise InputError("Name the model that gave these stocks.", field="model")
        if bool(self._gases) != bool(self.has_other_gases.data):
            raise InputError(
                "Answer Yes and estimate at least one source, or answer No and leave them blank.",
                field="has_other_gases",
            )
        if self._gases and not self.other_gases_method.data:
            raise InputError("Say how you estimated the other gases.", field="other_gases_method")

    @property
    def _gases(self) -> tuple[OtherGas, ...]:
        return tuple(OtherGas(key, self[key].data) for key in OTHER_GAS_SOURCES if self[key].data is not None)

    def answers(self) -> Answers:
        given = {name: value for name, value in self.data.items() if name in Answers.__dataclass_fields__}
        return Answers(**given, other_gases=None if self.has_other_gases.data is None else self._gases)


class ChangeForm(Form):
    cause = Select("Cause", CAUSE_NAMES)
    day = Date("Date")
    gained = Radios("Did the stocks fall or rise?", {False: "They fell", True: "They rose"}, default=False)
    tons_c = _tons("Carbon lost or gained", above_zero=True, hint="Your best estimate, in metric tons.")
    description = LongText("What happened, and over what area", longest=2000, missing="Say what happened.")
    anticipated = Tick("This was foreseen in our plan or baseline", optional=True)

    def change(self) -> Change:
        if self.gained.data and self.cause.data in DISTURBANCES:
            raise InputError("A harvest or disturbance can only lower the stocks.", field="gained")
        tons_c = self.tons_c.data if self.gained.data else -self.tons_c.data
        return Change(self.cause.data, self.day.data, tons_c, self.description.data, self.anticipated.data)


class HarvestForm(Form):
    species = Select("Wood", [*sorted(WOOD_WEIGHTS), OTHER_WOOD])
    volume = Number("Volume delivered", above_zero=True, most=10**9)
    unit = Radios(
        "Unit",
        {VolumeUnit.THOUSAND_BOARD_FEET: "Thousand board feet (MBF)", VolumeUnit.CUBIC_FEET: "Cubic feet"},
        default=VolumeUnit.THOUSAND_BOARD_FEET,
    )
    own_name = Text("Name of the other wood", optional=True, longest=80)
    own_pounds = Number(
        "Its weight", unit="lb per unit", optional=True, above_zero=True, most=10_000, hint="At 12% moisture."
    )

    def harvest(self) -> Harvest:
        if self.species.data != OTHER_WOOD:
            if self.own_name.data or self.own_pounds.data:
                raise InputError(f"To give your own weight, choose “{OTHER_WOOD}”.", field="species")
            return Harvest(self.species.data, self.volume.data, self.unit.data)
        for field in (self.own_name, self.own_pounds):
            if not field.data:
                raise InputError("Another wood needs its name and its weight.", field=field.short_name)
        return Harvest(self.own_name.data, self.volume.data, self.unit.data, self.own_pounds.data)


def end_uses_form(percents: dict[str, Decimal], **options: Any) -> Form:
    fields = {use.letter: Number(use.name, optional=True, places=2, most=100) for use in END_USES}
    return type("EndUsesForm", (Form,), fields)(prefix="use", data=percents, **options)


class BaselineForm(Form):
    objectives = LongText(
        "Long-term objectives", hint="For timber, soil and water, wildlife, fire and pests."
    )
    practices = LongText(
        "Management over the 100 years",
        hint="The timing and extent of harvests, planting and restoration, and the plan that supports them.",
    )
    model = Text("Model that made the projection", hint="Such as FVS or CRYPTOS, and who ran it.")


class ReadyForm(Form):
    body = Radios("Verification body")
    verify_anyway = Tick("Have this year fully verified, though only a review is required", optional=True)
    attest = Tick(
        "To the best of our knowledge this report is accurate, and follows the Forest Sector Protocol",
        missing="Confirm that the report is accurate and follows the protocol.",
    )
