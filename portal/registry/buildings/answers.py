"""The answers of section 11.1. `seen` is the `state_of` the part, from when its page was drawn."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from portal.carbon.buildings.bill import SYSTEMS_IN_SCOPE, Omission, System
from portal.carbon.buildings.claim import (
    WAIVABLE_AFTER,
    Baseline,
    Eligibility,
    Evidence,
    Methods,
    Product,
    Site,
    Team,
    eligibility,
)
from portal.carbon.buildings.prototypes import uses_without_values
from portal.carbon.buildings.units import Unit
from portal.errors import InputError, Refused
from portal.formats import day, listed
from portal.models.buildings import Building
from portal.models.projects import Project
from portal.models.users import User
from portal.registry import audit, projects
from portal.registry.access import require_administrator, require_status
from portal.registry.buildings.attachments import attach
from portal.registry.buildings.claims import attachments_of, building_of, open_for_editing
from portal.registry.buildings.library import prototype_values
from portal.registry.transactions import fingerprint, operation, refuse_if_changed
from portal.registry.uploads import Upload


def require_eligible(completed_on: date) -> None:
    if eligibility(completed_on) is Eligibility.TOO_EARLY:
        raise InputError(
            f"A building completed on or before {day(WAIVABLE_AFTER)} cannot earn credits.",
            field="completed_on",
        )


def state_of(project: Project, part: str) -> str:
    building = building_of(project)
    terms = building.terms
    parts = {
        "team": building.team,
        "site": (building.site, terms.area_unit),
        "methods": building.methods,
        "baseline": (building.baseline, terms.baseline_floor_area, terms.area_unit),
        "scope": (terms.same_systems, terms.omissions, terms.service_life),
    }
    return fingerprint(parts[part])


def product_state(project: Project, material: str) -> str:
    return fingerprint([product for product in building_of(project).products if product.material == material])


@operation
def save_team(actor: User, project: Project, team: Team, seen: str) -> None:
    _change(actor, project, "team", seen).team = team


@operation
def save_site(actor: User, project: Project, site: Site, area_unit: Unit, seen: str) -> None:
    building = _change(actor, project, "site", seen)
    if site.completed_on:
        require_eligible(site.completed_on)
    terms = building.terms
    if terms.baseline_floor_area and area_unit is not terms.area_unit:
        raise InputError(
            f"The baseline’s floor area is in {terms.area_unit.label}. Clear it before you change the unit.",
            field="area_unit",
        )
    floor_area = sum((use.floor_area for use in site.uses), Decimal(0))
    building.site, building.terms = site, replace(terms, floor_area=floor_area or None, area_unit=area_unit)
    project.set_counties([site.county])


@operation
def save_methods(actor: User, project: Project, methods: Methods, seen: str) -> None:
    _change(actor, project, "methods", seen).methods = methods


@operation
def save_baseline(
    actor: User, project: Project, baseline: Baseline, floor_area: Decimal | None, seen: str
) -> None:
    building = _change(actor, project, "baseline", seen)
    if baseline.from_prototypes and (lacking := uses_without_values(building.site.uses, prototype_values())):
        raise InputError(
            f"The registry has no prototype values for {listed(lacking)}.", field="from_prototypes"
        )
    building.baseline, building.terms = baseline, replace(building.terms, baseline_floor_area=floor_area)


@operation
def save_scope(
    actor: User,
    project: Project,
    same_systems: tuple[System, ...],
    omissions: tuple[Omission, ...],
    service_life: int,
    seen: str,
) -> None:
    building = _change(actor, project, "scope", seen)
    if set(SYSTEMS_IN_SCOPE) <= set(same_systems):
        raise InputError("At least one system must differ from the baseline.", field="same_systems")
    building.terms = replace(
        building.terms, same_systems=same_systems, omissions=omissions, service_life=service_life
    )


@operation
def save_product(
    actor: User,
    project: Project,
    product: Product,
    seen: str,
    epd: Upload | None = None,
    also_for: Sequence[str] = (),
) -> None:
    """`also_for` names other materials of the bill that are the same product."""
    building = open_for_editing(actor, project)
    refuse_if_changed(seen, product_state(project, product.material))
    if epd:
        product = replace(product, epd_attachment_id=attach(actor, project, Evidence.EPD, epd))
    epds = [one.file_id for one in attachments_of(project) if one.kind is Evidence.EPD]
    if product.epd_attachment_id not in (None, *epds):
        raise InputError("That EPD is no longer attached to this claim.", field="epd_attachment_id")
    names = [product.material, *also_for]
    others = (one for one in building.products if one.material not in names)
    building.products = (*others, *(replace(product, material=name) for name in names))
    audit.record(actor, project, "claim.answered", f"Saved the evidence for {listed(names)}.")


def needs_waiver(project: Project) -> bool:
    building = building_of(project)
    completed_on = building.site.completed_on
    early = completed_on is not None and eligibility(completed_on) is Eligibility.NEEDS_WAIVER
    return early and building.waived_date != completed_on


@operation
def waive_date(actor: User, project: Project, reason: str, seen: str) -> None:
    require_administrator(actor)
    require_status(project, *projects.LIVE)
    refuse_if_changed(seen, state_of(project, "site"))
    if project.parts_of(actor):
        raise Refused("You take part in this project, so another administrator must decide on it.")
    if not needs_waiver(project):
        raise Refused("This building needs no waiver.")
    building = building_of(project)
    building.waiver, building.waived_date = f"{reason} (recorded by {actor.name})", building.site.completed_on
    news = f"Waived the cut-off date for a completion on {day(building.waived_date)}: {reason}"
    audit.record(actor, project, "claim.waived", news)
    projects.tell_people(project, "cut-off date waived", news)


def _change(actor: User, project: Project, part: str, seen: str) -> Building:
    building = open_for_editing(actor, project)
    refuse_if_changed(seen, state_of(project, part))
    audit.record(actor, project, "claim.answered", f"Saved the claim’s {part}.")
    return building
