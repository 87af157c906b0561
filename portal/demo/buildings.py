"""Fictional buildings. All but one have a complete claim, which the credits part then takes further."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from portal import clock
from portal.carbon.buildings.bill import FULL_LIFE, Factors, Haul, Line, Omission, Side, Stage, System
from portal.carbon.buildings.claim import Baseline, Comparable, Evidence, Methods, Use
from portal.carbon.buildings.library import shipped_materials, with_material
from portal.carbon.buildings.units import Unit
from portal.carbon.units import KM_PER_MILE
from portal.demo.common import Cast, apply_and_accept, person_answers
from portal.files.buildings.bills import read_bill, write_bill
from portal.files.tables import Source
from portal.models.projects import Kind, Part, Project
from portal.models.users import Role, User
from portal.registry.buildings import answers, attachments, claims, lines
from portal.registry.buildings.applications import create_project
from portal.registry.transactions import transaction
from portal.registry.uploads import Upload

# Table A1.1 of the protocol, from its printed quantities and unit factors.
GLULAM_FRAME = b"""\
building,system,material,quantity,unit,source,embodied_tco2e_per_unit,embedded_tco2e_per_unit
project,foundation,Concrete,22.9,m3,NRMCA industry-wide EPD,0.4,0
project,foundation,Rebar,1.6,t,worldsteel 2014,1.2,0
project,structure,Glulam,15.1,m3,American Wood Council EPD,0.7,0.77
project,structure,Dowel-laminated timber,15.8,m3,American Wood Council EPD,0.7,0.71
baseline,foundation,Concrete,22.86,m3,NRMCA industry-wide EPD,0.43,0
baseline,foundation,Rebar,1.60,t,worldsteel 2014,1.25,0
baseline,structure,Hollow structural steel,3.16,t,American Institute of Steel Construction,1.68,0
baseline,structure,Hot-rolled sections,3.70,t,American Institute of Steel Construction,1.73,0
baseline,structure,Steel plate,1.21,t,American Institute of Steel Construction,2.83,0
baseline,structure,Metal deck,1.49,t,Steel Deck Institute,1.75,0
"""
TAKE_OFF = b"""\
Building,System,Material,Quantity,Unit
project,foundation,"Footings, concrete 4000 psi",210,yd3
project,structure,Glulam beams,3100,ft3
project,structure,CLT roof panels,5200,ft3
baseline,foundation,"Footings, concrete 4000 psi",260,yd3
baseline,structure,Wide-flange steel,64,short ton
"""
# Invented quantities for 10,000 ft² of floor: library key, quantity, unit, and miles by truck.
DESIGN = {
    (Side.PROJECT, System.FOUNDATION): [("concrete_4000", 170, "yd3", 15), ("rebar", 11, "short ton", 250)],
    (Side.PROJECT, System.STRUCTURE): [
        ("clt", 150, "m3", 210),
        ("glulam", 52, "m3", 210),
        ("concrete_3000", 58, "yd3", 15),
        ("steel_plate", 3, "short ton", 150),
    ],
    (Side.PROJECT, System.ENVELOPE): [("polyiso_roof", 900, "ft3", 300), ("gypsum_type_x", 4200, "ft2", 120)],
    (Side.BASELINE, System.FOUNDATION): [("concrete_4000", 205, "yd3", 15), ("rebar", 13, "short ton", 250)],
    (Side.BASELINE, System.STRUCTURE): [
        ("steel_hot_rolled", 46, "short ton", 150),
        ("steel_deck", 12, "short ton", 150),
        ("concrete_4000", 135, "yd3", 15),
    ],
    (Side.BASELINE, System.ENVELOPE): [
        ("polyiso_roof", 900, "ft3", 300),
        ("gypsum_type_x", 5600, "ft2", 120),
    ],
}
DELIVERED_TIMBER_KG_PER_M3 = Decimal(500)
# Name, county, use and floor area.
DESIGNED = (
    ("Example Mill Street Offices", "Fulton", "Medium office", 62_000),
    ("Example Ridge School", "Hall", "Primary school", 48_000),
    ("Example Harbor Hotel", "Chatham", "Small hotel", 41_000),
    ("Example Depot Apartments", "Bibb", "Mid-rise apartment", 35_000),
    ("Example Campus Clinic", "Clarke", "Outpatient care", 27_000),
)
PAVILION, DRAFT = "Example Timber Pavilion", "Example Riverside Market"


def build(cast: Cast) -> None:
    consultant = cast.extra("consultant", "Demo Design Studio", Role.PARTICIPANT)
    completed_on = date(clock.today().year - 2, 5, 17)

    def accepted(name: str, county: str, completed: date = completed_on) -> Project:
        cast.projects[name] = new_building(cast.admin, cast.builder, name, county, completed, consultant)
        return cast.projects[name]

    with transaction():
        complete_claim(cast.builder, accepted(PAVILION, "Fulton"))
        for name, county, use, area in DESIGNED:
            complete_design(cast.builder, accepted(name, county), use, area)
        _import(consultant, accepted(DRAFT, "Muscogee", date(2020, 9, 30)), TAKE_OFF)


def new_building(
    admin: User,
    owner: User,
    name: str = PAVILION,
    county: str = "Fulton",
    completed_on: date = date(2023, 5, 17),
    consultant: User | None = None,
) -> Project:
    about = {"name": name, "address": "100 Example Street", "county": county, "completed_on": completed_on}
    given = {
        "participant": person_answers(owner.name, owner.email),
        "project": about | {"commercial": True},
        "consultant": person_answers("Demo Design Studio", "consultant@example.org"),
    }
    people = {Part.PARTICIPANT: owner} | ({Part.CONSULTANT: consultant} if consultant else {})
    return apply_and_accept(admin, Kind.BUILDING, given, people, create_project)


def complete_claim(
    owner: User,
    project: Project,
    bill: bytes = GLULAM_FRAME,
    use: Use | None = None,
    *,
    occupied: bool = True,
) -> None:
    """Does every task but submitting. With the default bill, the claim is for 18 credits and 1 in the buffer."""
    site = replace(claims.building_of(project).site, uses=(use or Use("Other commercial", Decimal(1500)),))
    answers.save_site(owner, project, site, Unit.FT2, answers.state_of(project, "site"))
    methods = Methods(
        "Take-off from the building model.", "Quantities multiplied by the factors of each EPD."
    )
    answers.save_methods(owner, project, methods, answers.state_of(project, "methods"))
    answers.save_baseline(owner, project, _baseline(), None, answers.state_of(project, "baseline"))
    _settle_scope(owner, project, _import(owner, project, bill))
    for product in claims.current_claim(project).products:
        chain = replace(
            product,
            origin="Southern pine from Example Forest, Georgia",
            mill="Example Sawmill, Georgia",
            transport="60 miles by truck",
            inventory_data="The source named in the bill",
        )
        answers.save_product(owner, project, chain, answers.product_state(project, product.material))
    if occupied:
        certificate = Upload("certificate-of-occupancy.txt", b"A fictional certificate of occupancy.")
        attachments.attach(owner, project, Evidence.OCCUPANCY, certificate)


def complete_design(owner: User, project: Project, use: str, floor_area: int) -> None:
    bill = b"".join(write_bill("csv", _design(floor_area)))
    complete_claim(owner, project, bill, Use(use, Decimal(floor_area)))


def _import(user: User, project: Project, bill: bytes) -> list[Line]:
    found = read_bill(Source("bill.csv", bill))
    lines.import_lines(user, project, found, Upload("bill.csv", bill), add=False)
    return found


def _baseline() -> Baseline:
    year = clock.today().year - 3
    comparables = (
        Comparable(f"Example Building {n}", "Macon", year, "Steel frame, concrete slabs") for n in "ABC"
    )
    return Baseline("A steel frame with metal deck, on concrete footings.", True, tuple(comparables))


def _settle_scope(owner: User, project: Project, bill: Sequence[Line]) -> None:
    same = () if any(line.system is System.ENVELOPE for line in bill) else (System.ENVELOPE,)
    omissions = tuple(
        Omission(stage, "The sources give no figures for this stage.")
        for stage in (Stage.TRANSPORT, Stage.END_OF_LIFE)
        if not any(line.gives(stage) for line in bill)
    )
    answers.save_scope(owner, project, same, omissions, FULL_LIFE, answers.state_of(project, "scope"))


def _design(floor_area: int) -> Iterator[Line]:
    library = {material.key: material for material in shipped_materials()}
    for (building, system), rows in DESIGN.items():
        for key, quantity, unit, miles in rows:
            material = library[key]
            density = DELIVERED_TIMBER_KG_PER_M3 if material.kind.is_wood else None
            bare = Line(
                building=building,
                system=system,
                material=material.name,
                quantity=Decimal(quantity * floor_area) / 10_000,
                unit=Unit(unit),
                factors=Factors(per=Unit(unit), kg_per_m3=density),
            )
            line = with_material(bare, material)
            haul = Haul.by("truck", miles * KM_PER_MILE)
            yield replace(line, factors=replace(line.factors, a4=None), haul=haul)
