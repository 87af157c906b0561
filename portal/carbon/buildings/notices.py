"""What a careful reviewer would question in a bill of materials."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from portal.carbon.buildings.assessment import NO_FACTORS, Assessment, counted_lines
from portal.carbon.buildings.bill import (
    EXPECTED_STAGES,
    SYSTEMS_IN_SCOPE,
    Bill,
    Kind,
    Line,
    Side,
    Stage,
    Terms,
)
from portal.carbon.buildings.units import Dimension, Unit

NETTED_STORAGE = (
    "A1–A3 is negative, so the carbon stored in the material has been subtracted from it already and "
    "would be credited twice. Use the figure without biogenic carbon: GWP-fossil plus GWP-luluc in an EPD."
)

# Our own judgement, in kg CO2e for one kg, m³ or m². Wide enough that they mostly catch a slip of 1,000.
USUAL_A1_A3 = {
    Dimension.MASS: (Decimal("0.003"), Decimal(30)),
    Dimension.VOLUME: (Decimal(3), Decimal(50_000)),
    Dimension.AREA: (Decimal("0.1"), Decimal(1000)),
}
HIGHEST_USUAL_FOR_WOOD_M3 = 600
USUAL_STORED_IN_WOOD = {
    Dimension.MASS: (Decimal(1), Decimal("1.834")),
    Dimension.VOLUME: (Decimal(300), Decimal(1500)),
}
# What pure carbon would hold: 44/12 of its mass, and graphite weighs 2,260 kg/m³.
MOST_STORED = {Dimension.MASS: Decimal(44) / 12, Dimension.VOLUME: Decimal(2260) * 44 / 12}
# Per m² of floor. Our judgement, from the Carbon Leadership Forum's WBLCA Benchmark v2.
USUAL_EMBODIED_M2 = (100, 1000)
HIGHEST_USUAL_STORED_M2 = 550
HIGHEST_USUAL_SAVING = Decimal("0.5")
MOST_TONNES = 10_000_000


@dataclass(frozen=True)
class Notice:
    """One that `blocks` must be settled before the claim goes to a verifier. The others are warnings."""

    message: str
    blocks: bool = False
    line_id: int | None = None


def review(bill: Bill, assessment: Assessment, today: date) -> list[Notice]:
    counted = counted_lines(bill, assessment)
    bare = [
        line for line, one in zip(bill.lines, assessment.lines, strict=True) if one.left_out == NO_FACTORS
    ]
    notices = [
        *_scope(counted + bare, bill.terms),
        *_stages(counted, bill.terms, assessment),
        *_set_aside(bill, counted),
        *_whole_building(bill.terms, assessment),
    ]
    for line, result in zip(bill.lines, assessment.lines, strict=True):
        if not result.left_out:
            notices += (Notice(message, True, line.id) for message in _faults(line, assessment.stages))
            notices += (Notice(message, False, line.id) for message in _doubts(line, today))
    notices += (Notice("Give it carbon factors.", True, line.id) for line in bare)
    return sorted(notices, key=lambda notice: not notice.blocks)


def _scope(lines: Sequence[Line], terms: Terms) -> Iterator[Notice]:
    for system in SYSTEMS_IN_SCOPE:
        lacking = set(Side) - {line.building for line in lines if line.system is system}
        if lacking and system not in terms.same_systems:
            who = "Neither building has" if len(lacking) > 1 else f"The {lacking.pop()} building has no"
            yield Notice(f"{who} {system} lines. Add them, or declare the {system} the same in both.", True)


def _stages(lines: Sequence[Line], terms: Terms, assessment: Assessment) -> Iterator[Notice]:
    for stage in Stage:
        if stage in assessment.stages or terms.reason_to_omit(stage) or not lines:
            continue
        expected = stage in EXPECTED_STAGES
        remedy = " Add the figures, or give a reason for leaving the stage out." if expected else ""
        if any(line.gives(stage) for line in lines):
            yield Notice(
                f"Only one building has {stage.label}, so it is counted in neither.{remedy}", expected
            )
        elif expected:
            yield Notice(f"No line has {stage.label}.{remedy}", True)
    if Stage.CONSTRUCTION in assessment.stages and not all(line.gives(Stage.CONSTRUCTION) for line in lines):
        yield Notice(
            "Only some lines have A5 (construction). Check that it covers the same work in both buildings."
        )


def _set_aside(bill: Bill, counted: Sequence[Line]) -> Iterator[Notice]:
    """Figures that the bill has, but that an answer on another page keeps out of the totals."""
    for system in bill.terms.same_systems:
        project, baseline = (
            Counter(
                (line.material, line.quantity, line.unit, line.factors)
                for line in bill.lines
                if line.building is building and line.system is system
            )
            for building in Side
        )
        if project != baseline:
            yield Notice(
                f"The {system} is declared the same in both buildings, so it is not counted, but its lines differ."
            )
    for stage in (omission.stage for omission in bill.terms.omissions):
        if counted and all(line.gives(stage) for line in counted):
            yield Notice(
                f"Every line has {stage.label}, but it is not counted while there is a reason for leaving it out."
            )


def _whole_building(terms: Terms, assessment: Assessment) -> Iterator[Notice]:
    project, baseline = assessment.project_embodied, assessment.baseline_embodied
    if (
        max(map(abs, (project, baseline, assessment.project_embedded, assessment.baseline_embedded)))
        > MOST_TONNES
    ):
        yield Notice(
            f"No building reaches {MOST_TONNES:,} tCO2e. Check the quantities and their units.", True
        )
        return
    if 0 < project < baseline * (1 - HIGHEST_USUAL_SAVING):
        yield Notice(
            f"The project emits {1 - project / baseline:.0%} less than its baseline. Published comparisons "
            "seldom find more than 50%. Check that the two buildings are equivalent."
        )
    if not (area := terms.floor_m2):
        return
    low, high = USUAL_EMBODIED_M2
    for building, tonnes in ((Side.PROJECT, project), (Side.BASELINE, baseline)):
        if tonnes and not low <= tonnes * 1000 / area <= high:
            yield Notice(
                f"The {building} emits {tonnes * 1000 / area:,.0f} kg CO2e per m² of floor. Most lie "
                f"between {low} and {high:,}. Check the quantities and floor area."
            )
    if (stored := assessment.project_embedded * 1000 / area) > HIGHEST_USUAL_STORED_M2:
        yield Notice(
            f"The project stores {stored:,.0f} kg CO2 per m² of floor. More than {HIGHEST_USUAL_STORED_M2} "
            "is very rare. Check the timber quantities and the floor area."
        )


def _faults(line: Line, stages: Sequence[Stage]) -> Iterator[str]:
    factors = line.factors
    if line.nets_out_storage:
        yield NETTED_STORAGE
    most = MOST_STORED.get(factors.per.dimension)
    if most and factors.stored / factors.per.size > most:
        yield "It stores more than pure carbon could. Was a factor in kilograms taken for metric tons?"
    if not factors.source:
        yield "Say where its factors come from."
    for stage in EXPECTED_STAGES:
        if stage in stages and not line.gives(stage):
            yield f"It has no figure for {stage.label}, which other lines have. Enter one, even if it is 0."
    if factors.stored and line.service_life is None and line.kind is not Kind.MASS_TIMBER:
        yield "It is not mass timber, so state its service life. Until then 100 years is assumed."
    elif factors.stored and line.service_life is not None and not line.life_source:
        yield "Say where its service life comes from."


def _doubts(line: Line, today: date) -> Iterator[str]:
    factors = line.factors
    if factors.valid_until and factors.valid_until < today:
        expiry = factors.valid_until
        yield f"Its EPD expired on {expiry:%B} {expiry.day}, {expiry.year}."
    if line.kind.is_wood and not factors.stored:
        yield "It is wood, but no stored carbon is given."
    nominal = (Unit.BOARD_FEET, Unit.MBF)
    if (line.unit in nominal) != (factors.per in nominal):
        yield "A board foot is taken as 1/12 ft³. Planed lumber holds less wood than that."
    yield from _unusual_factors(line)


def _unusual_factors(line: Line) -> Iterator[str]:
    factors, dimension = line.factors, line.factors.per.dimension
    making, stored = (factors.a1_a3 or 0) / factors.per.size, factors.stored / factors.per.size
    if making < 0 and not line.nets_out_storage:
        yield "A1–A3 is negative. Embodied figures must leave out any carbon that the material takes up."
    if making > 0 and dimension in USUAL_A1_A3:
        low, high = USUAL_A1_A3[dimension]
        if making > high:
            yield "A1–A3 is very high. Was a factor in kilograms taken for metric tons?"
        elif making < low:
            yield "A1–A3 is very low. Was a factor in metric tons taken for kilograms?"
        elif line.kind.is_wood and dimension is Dimension.VOLUME and making > HIGHEST_USUAL_FOR_WOOD_M3:
            yield f"A1–A3 is {making:,.0f} kg CO2e per m³. Published figures run from 63 to 361."
    if line.kind.is_wood and stored and dimension in USUAL_STORED_IN_WOOD:
        low, high = USUAL_STORED_IN_WOOD[dimension]
        if not low <= stored <= high and stored <= MOST_STORED[dimension]:
            per = "kg" if dimension is Dimension.MASS else "m³"
            yield f"It stores {stored:,.2f} kg CO2 per {per}. Wood usually holds {low:,} to {high:,}."
