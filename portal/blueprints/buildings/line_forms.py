"""The forms that give a material its factors."""

from dataclasses import asdict, replace
from typing import Any

from wtforms import FieldList, FormField

from portal.blueprints.common import fields
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.carbon.buildings.bill import FREIGHT, Factors, Haul, Kind, Line, Side, System, kind_named
from portal.carbon.buildings.library import Material, with_material
from portal.carbon.buildings.units import Unit
from portal.carbon.units import KM_PER_MILE, ZERO
from portal.errors import InputError

# Room for a factor that was imported as a total divided by a quantity.
PLACES = 24
KINDS = {
    Kind.MASS_TIMBER: "Mass timber (glulam, CLT, LVL, DLT)",
    Kind.WOOD: "Other wood",
    Kind.SUSTAINABLE: "Another sustainable material",
    Kind.CONVENTIONAL: "Conventional",
}
SYSTEMS = {system: system.capitalize() for system in System} | {System.OTHER: "Other (not counted)"}


def material_options(materials: list[Material]) -> dict[str, str]:
    return {one.key: f"Your EPD: {one.name}" if one.category == "EPD" else one.name for one in materials}


def _factor(label: str, hint: str = "", **options: Any) -> fields.Number:
    return fields.Number(
        label, hint=hint, **{"unit": "kg CO2e", "places": PLACES, "optional": True, **options}
    )


class FactorsForm(Form):
    material = fields.Text("Material")
    kind = fields.Select("Kind of material", KINDS, optional=True, blank="Tell from its name")
    per = fields.Select("Unit that the factors are for", Unit)
    a1_a3 = _factor("A1–A3, making it", "Without biogenic carbon.", least=None, optional=False)
    stored = _factor("Stored in it", "Carbon × 44/12.")
    a4 = _factor("A4, transport to site")
    a5 = _factor("A5, construction", least=None)
    c1_c4 = _factor("C1–C4, end of life", least=None)
    source = fields.Text("Source of the factors", hint="The EPD or life-cycle data set.", longest=500)
    valid_until = fields.Date("EPD valid until", hint="Like 3/27/2029.", optional=True)
    kg_per_m3 = fields.Number("Density", unit="kg/m³", places=PLACES, above_zero=True, optional=True)
    kg_per_m2 = fields.Number("Weight per area", unit="kg/m²", places=PLACES, above_zero=True, optional=True)

    def factors(self, per: Unit) -> Factors:
        names = ("a1_a3", "a4", "a5", "c1_c4", "source", "valid_until", "kg_per_m3", "kg_per_m2")
        return Factors(per=per, stored=self.stored.data or ZERO, **{name: self[name].data for name in names})

    def chosen_kind(self) -> Kind:
        return self.kind.data or kind_named(self.material.data, stores_carbon=bool(self.stored.data))


class LibraryForm(FactorsForm):
    note = fields.Text("Note for those who use it", optional=True, longest=500)

    def entry(self) -> Material:
        factors = self.factors(self.per.data)
        return Material("", self.material.data, "added by staff", self.chosen_kind(), factors, self.note.data)


class LineForm(FactorsForm):
    start = fields.Select("Start from the library or an EPD", optional=True)
    building = fields.Select("Building", {Side.PROJECT: "Project", Side.BASELINE: "Baseline"})
    system = fields.Select("System", SYSTEMS)
    quantity = fields.Number("Quantity", places=PLACES, width="")
    unit = fields.Select("Unit", Unit)
    per = fields.Select("Unit that the factors are for", Unit, optional=True, blank="The quantity’s unit")
    distance = fields.Number("Distance to the site", places=PLACES, optional=True, width="")
    miles = fields.Select("Unit of distance", {True: "miles", False: "kilometers"}, blank=None)
    mode = fields.Select("Carried by", FREIGHT.keys(), blank=None)
    service_life = fields.Whole("Service life", unit="years", most=1000, optional=True)
    life_source = fields.Text("Source of the service life", optional=True, longest=500)
    seen = fields.Hidden()
    # About the entry that was just filled in.
    note = ""

    @staticmethod
    def values_of(line: Line) -> dict[str, Any]:
        values = asdict(line) | asdict(line.factors)
        if haul := line.haul:
            values |= {"distance": haul.miles or haul.km, "miles": bool(haul.miles), "mode": haul.mode}
        return values

    def check(self) -> None:
        self.line(0)

    def line(self, line_id: int) -> Line:
        km = self.distance.data and self.distance.data * (KM_PER_MILE if self.miles.data else 1)
        return Line(
            id=line_id,
            building=self.building.data,
            system=self.system.data,
            material=self.material.data,
            kind=self.chosen_kind(),
            quantity=self.quantity.data,
            unit=self.unit.data,
            factors=self.factors(self.per.data or self.unit.data),
            haul=None if km is None else Haul.by(self.mode.data, km),
            service_life=self.service_life.data,
            life_source=self.life_source.data,
        )

    def fill_from(self, material: Material) -> None:
        """Puts a material's factors in their fields, and leaves the rest as typed."""
        self.note = (
            f"The factors of {material.name} are filled in. Check them, then save the line. {material.note}"
        )
        values = asdict(material.factors) | {"kind": material.kind, "start": None}
        # Where there are factors already, the density may be that of the material being replaced.
        for name in ("kg_per_m3", "kg_per_m2"):
            if self.a1_a3.is_empty and not self[name].is_empty:
                del values[name]
        if not self.distance.is_empty:
            values["a4"] = None
        if self.material.is_empty:
            values["material"] = material.name
        if self.unit.is_empty:
            values["unit"] = material.factors.per
        for name, value in values.items():
            self[name].raw_data = None
            self[name].process_data(value)


class MatchForm(Form):
    """One material of a take-off: a library entry, or else factors for the unit that its lines are in."""

    match = fields.Select("Library entry or EPD", optional=True, blank="None")
    kg_per_m3 = fields.Number(
        "Density as delivered", unit="kg/m³", places=PLACES, above_zero=True, optional=True
    )
    a1_a3 = _factor("A1–A3")
    stored = _factor("Stored")
    source = fields.Text("Source", optional=True, longest=500)

    def material(self, line: Line, known: dict[str, Material]) -> Material | None:
        """Typed factors win over the entry, which may be only our suggestion."""
        if self.a1_a3.data is None and self.stored.data is not None:
            raise InputError(f"{line.material}: enter A1–A3 too, or clear stored carbon.", field="a1_a3")
        chosen = known.get(self.match.data) if self.a1_a3.data is None else self._typed(line)
        if chosen and self.kg_per_m3.data:
            return replace(chosen, factors=replace(chosen.factors, kg_per_m3=self.kg_per_m3.data))
        return chosen

    def _typed(self, line: Line) -> Material:
        if not self.source.data:
            raise InputError(f"{line.material}: say where your factors come from.", field="source")
        stored = line.factors.stored if self.stored.data is None else self.stored.data
        factors = replace(line.factors, a1_a3=self.a1_a3.data, stored=stored, source=self.source.data)
        kind = line.kind if line.is_sustainable else kind_named(line.material, stores_carbon=stored > 0)
        return Material("", line.material, "", kind, factors)


class MatchesForm(Form):
    rows: Any = FieldList(FormField(MatchForm))
    seen = fields.Hidden()

    def chosen(self, groups: list[list[Line]], materials: list[Material]) -> dict[int, Material]:
        """By line id. Each refusal is put on the row that it concerns."""
        known, chosen = {material.key: material for material in materials}, {}
        for row, lines in zip(self.rows, groups, strict=False):
            with errors_shown_on(row.form):
                for line in lines:
                    if material := row.form.material(line, known):
                        _try(line, material)
                        chosen[line.id] = material
        return chosen


def _try(line: Line, material: Material) -> None:
    try:
        with_material(line, material)
    except InputError as error:
        field = "kg_per_m3" if error.field == "kg_per_m3" else "match"
        raise InputError(f"{line.material}: {error.message}", field=field) from None
