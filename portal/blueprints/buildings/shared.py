"""The blueprint, and what its pages and other areas' templates use to show a claim."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from flask import Blueprint, abort, flash, request, url_for
from markupsafe import Markup

from portal.blueprints.common.access import me, own_project
from portal.blueprints.common.responses import go_to
from portal.carbon.buildings.assessment import Assessment, LineResult
from portal.carbon.buildings.bill import Bill, Line, Side, System
from portal.carbon.buildings.notices import Notice
from portal.carbon.buildings.units import Unit
from portal.carbon.units import rounded
from portal.drawing.charts import bar_chart
from portal.models.projects import Kind, Project
from portal.registry.buildings.claims import why_locked
from portal.registry.buildings.describe import sections
from portal.registry.verification.bodies import TEAM

blueprint = Blueprint("buildings", __name__)
blueprint.add_app_template_global(sections, "claim_sections")

LINES_A_PAGE = 60


@dataclass(frozen=True)
class Entry:
    """A row of the section 11 table."""

    line: Line
    result: LineResult
    notices: tuple[Notice, ...]

    @property
    def conversion(self) -> Decimal:
        """How many of the factors' unit are in one of the quantity's."""
        return rounded(replace(self.line, quantity=Decimal(1)).quantity_in(self.line.factors.per), 12)

    @property
    def tonnes_carried(self) -> Decimal:
        return self.line.quantity_in(Unit.TONNE)

    def per_unit(self, tonnes: Decimal) -> Decimal | None:
        if not self.result.quantity:
            return None
        kilograms = tonnes * 1000 / self.result.quantity
        return rounded(kilograms, 2 if abs(kilograms) >= 100 else 4)


@blueprint.app_template_global()
def bill_entries(bill: Bill, assessment: Assessment, notices: Iterable[Notice] = ()) -> list[Entry]:
    """By building, then by system."""
    by_line = defaultdict(list)
    for notice in notices:
        by_line[notice.line_id].append(notice)
    order = {member: position for position, member in enumerate((*Side, *System))}
    pairs = zip(bill.lines, assessment.lines, strict=True)
    entries = (Entry(line, result, tuple(by_line.get(line.id, ()))) for line, result in pairs)
    return sorted(entries, key=lambda entry: (order[entry.line.building], order[entry.line.system]))


@blueprint.app_template_global()
def building_chart(result: Assessment) -> Markup:
    series = {
        "Project": [result.project_embedded, result.project_embodied],
        "Baseline": [result.baseline_embedded, result.baseline_embodied],
    }
    return bar_chart(
        "The project against its baseline", ["Stored", "Emitted"], series, unit="tCO2e", places=2
    )


def own_building(project_id: int) -> Project:
    return own_project(project_id, kind=Kind.BUILDING)


def editable_building(project_id: int) -> Project:
    project = own_project(project_id, *TEAM, kind=Kind.BUILDING)
    # A form that was sent goes on to its operation, whose refusal keeps what was typed.
    if request.method == "GET" and (reason := why_locked(project)):
        flash(reason, "notice")
        abort(go_to(path_to("tasks", project)))
    return project


def may_edit(project: Project) -> bool:
    return bool(project.parts_of(me()) & set(TEAM)) and not why_locked(project)


def path_to(view: str, project: Project, **arguments: Any) -> str:
    return url_for(f"buildings.{view}", project_id=project.id, **arguments)
