"""The public calculator: library materials in, credits out. Its address holds the whole case."""

from dataclasses import replace
from typing import Any

from flask import Response, request
from werkzeug.datastructures import MultiDict
from wtforms import FieldList, FormField

from portal.blueprints.buildings.line_forms import material_options
from portal.blueprints.buildings.shared import blueprint
from portal.blueprints.common import fields
from portal.blueprints.common.access import public
from portal.blueprints.common.forms import Form, errors_shown_on
from portal.blueprints.common.responses import page
from portal.carbon.buildings.assessment import assess
from portal.carbon.buildings.bill import FULL_LIFE, Bill, Factors, Line, Side, System, Terms
from portal.carbon.buildings.library import Material, with_material
from portal.carbon.buildings.units import Unit
from portal.errors import InputError
from portal.registry.buildings import library

MOST_ROWS = 20
SPARE_ROWS = 2
# The frame of the protocol's worked example, in its own quantities.
EXAMPLE = {
    "project": [("glulam", "15.1", "m3"), ("dlt", "15.8", "m3")],
    "baseline": [
        ("steel_hss", "3.16", "t"),
        ("steel_hot_rolled", "3.7", "t"),
        ("steel_plate", "1.21", "t"),
        ("steel_deck", "1.49", "t"),
    ],
}


class RowForm(Form):
    material = fields.Select("Material", optional=True, blank="None")
    quantity = fields.Number("Quantity", optional=True, width="")
    unit = fields.Select("Unit", {unit: unit.symbol for unit in Unit if unit.has_weight}, blank=None)

    def line(self, building: Side, materials: dict[str, Material]) -> Line | None:
        if self.quantity.data is None:
            return None
        if not (material := materials.get(self.material.data)):
            raise InputError("Choose the material that this quantity is of.", field="material")
        unit = self.unit.data
        bare = Line(
            building=building,
            system=System.STRUCTURE,
            material=material.name,
            quantity=self.quantity.data,
            unit=unit,
            factors=Factors(per=unit),
        )
        try:
            return with_material(
                bare, replace(material, factors=replace(material.factors, a4=None, a5=None, c1_c4=None))
            )
        except InputError:
            wanted = material.factors.per.dimension
            raise InputError(
                f"Give {material.name} by {wanted}: no density is known for it.", field="unit"
            ) from None


class WhatIfForm(Form):
    project: Any = FieldList(FormField(RowForm), max_entries=MOST_ROWS)
    baseline: Any = FieldList(FormField(RowForm), max_entries=MOST_ROWS)
    life = fields.Whole("Service life of the building", unit="years", least=1, most=1000)

    def rows(self) -> list[tuple[Side, RowForm]]:
        return [(side, row.form) for side in Side for row in self[side]]

    def bill(self, materials: dict[str, Material]) -> Bill:
        lines = []
        for side, row in self.rows():
            with errors_shown_on(row):
                if line := row.line(side, materials):
                    lines.append(line)
        return Bill(tuple(lines), Terms(service_life=self.life.data))

    def offer_spare_rows(self, options: dict[str, str]) -> None:
        for rows in (self.project, self.baseline):
            while len(rows) < MOST_ROWS and sum(not row.quantity.typed for row in rows) < SPARE_ROWS:
                rows.append_entry().material.options = options


@blueprint.get("/what-if")
@public
def what_if() -> Response:
    materials = [material for material in library.materials() if material.factors.a1_a3 is not None]
    options = material_options(materials)
    form = WhatIfForm(request.args if "life" in request.args else _example())
    for _, row in form.rows():
        row.material.options = options
    bill = form.bill({material.key: material for material in materials}) if form.validate() else None
    form.offer_spare_rows(options)
    result = assess(bill) if bill and not form.errors else None
    return page("buildings/what_if.html", partial="buildings/_what_if.html", form=form, result=result)


def _example() -> MultiDict[str, str]:
    typed = MultiDict({"life": str(FULL_LIFE)})
    for side, rows in EXAMPLE.items():
        for position, row in enumerate(rows):
            names = (f"{side}-{position}-{name}" for name in ("material", "quantity", "unit"))
            typed.update(dict(zip(names, row, strict=True)))
    return typed
