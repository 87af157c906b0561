"""From a bill of materials to credits: (A − B) − (C − D), rounded down, less the buffer."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from portal.carbon.buildings.bill import FULL_LIFE, SYSTEMS_IN_SCOPE, Bill, Line, Side, Stage, System, Terms
from portal.carbon.buildings.units import Unit
from portal.carbon.units import ZERO, rounded

METHOD = "georgia-buildings-2024/1"
BUFFER_SHARE = Decimal("0.05")
# A milligram. Dividing by a density can leave 19.999… for 20, which must not cost a credit.
PLACES = 9
NO_FACTORS = "No A1–A3 factor yet"


@dataclass(frozen=True)
class LineResult:
    """In tCO2e, before the baseline is scaled. `quantity` is in the unit of the line's factors."""

    id: int
    quantity: Decimal = ZERO
    stages: dict[Stage, Decimal] = field(default_factory=dict)
    embodied: Decimal = ZERO
    stored: Decimal = ZERO
    permanence: Decimal = ZERO
    embedded: Decimal = ZERO
    left_out: str = ""


@dataclass(frozen=True)
class Subtotal:
    """In tCO2e, before the baseline is scaled."""

    building: Side
    system: System
    embodied: Decimal
    embedded: Decimal


@dataclass(frozen=True)
class Assessment:
    """The protocol's A, B, C and D in tCO2e, in that order. `lines` runs parallel to the bill's."""

    project_embedded: Decimal
    project_embodied: Decimal
    baseline_embedded: Decimal
    baseline_embodied: Decimal
    net: Decimal
    whole: int
    buffer: int
    issued: int
    baseline_scale: Decimal
    stages: tuple[Stage, ...]
    subtotals: tuple[Subtotal, ...]
    lines: tuple[LineResult, ...]


def assess(bill: Bill) -> Assessment:
    prototypes = any(line.from_prototype for line in bill.lines)
    judged = [(line, _why_left_out(line, bill.terms, prototypes)) for line in bill.lines]
    stages = _stages_counted([line for line, reason in judged if not reason], bill.terms)
    results = tuple(
        LineResult(line.id, left_out=reason) if reason else _work_out(line, stages, bill.terms)
        for line, reason in judged
    )
    subtotals = _subtotals(bill.lines, results)
    scale = Decimal(1) if prototypes else _baseline_scale(bill.terms)
    a, b = _totals(subtotals, Side.PROJECT)
    c, d = (total * scale for total in _totals(subtotals, Side.BASELINE))
    net = _settled((a - b) - (c - d))
    whole = max(math.floor(net), 0)
    buffer = buffer_for(whole)
    a, b, c, d = map(_settled, (a, b, c, d))
    return Assessment(a, b, c, d, net, whole, buffer, whole - buffer, scale, stages, subtotals, results)


def buffer_for(whole_credits: int) -> int:
    return math.ceil(whole_credits * BUFFER_SHARE)


def permanence(service_life: int) -> Decimal:
    return Decimal(min(service_life, FULL_LIFE)) / FULL_LIFE


def counted_lines(bill: Bill, assessment: Assessment) -> list[Line]:
    return [line for line, result in zip(bill.lines, assessment.lines, strict=True) if not result.left_out]


def _why_left_out(line: Line, terms: Terms, prototypes: bool) -> str:
    if line.system not in SYSTEMS_IN_SCOPE:
        return "Not part of the foundation, structure or envelope"
    if line.system in terms.same_systems:
        return f"The {line.system} is the same in both buildings"
    if prototypes and line.building is Side.BASELINE and not line.from_prototype:
        return "The baseline comes from DOE prototype values"
    if line.factors.a1_a3 is None:
        return NO_FACTORS
    return ""


def _stages_counted(lines: Sequence[Line], terms: Terms) -> tuple[Stage, ...]:
    """A stage that only one building reports is counted in neither."""
    buildings = {line.building for line in lines}

    def covered(stage: Stage) -> bool:
        return bool(lines) and buildings == {line.building for line in lines if line.gives(stage)}

    return tuple(
        stage
        for stage in Stage
        if stage is Stage.PRODUCT or (covered(stage) and not terms.reason_to_omit(stage))
    )


def _work_out(line: Line, stages: Iterable[Stage], terms: Terms) -> LineResult:
    quantity = line.quantity_in(line.factors.per)

    def kilograms(stage: Stage) -> Decimal:
        if stage is Stage.TRANSPORT and line.haul:
            return line.quantity_in(Unit.TONNE) * line.haul.km * line.haul.kg_per_tonne_km
        return quantity * (line.factors.of(stage) or ZERO)

    by_stage = {stage: kilograms(stage) / 1000 for stage in stages}
    stored = quantity * line.factors.stored / 1000
    life = FULL_LIFE if line.service_life is None else line.service_life
    share = permanence(min(life, terms.service_life))
    return LineResult(
        line.id, quantity, by_stage, sum(by_stage.values(), ZERO), stored, share, stored * share
    )


def _subtotals(lines: Sequence[Line], results: Sequence[LineResult]) -> tuple[Subtotal, ...]:
    groups: dict[tuple[Side, System], list[LineResult]] = {
        (building, system): [] for building in Side for system in SYSTEMS_IN_SCOPE
    }
    for line, result in zip(lines, results, strict=True):
        if not result.left_out:
            groups[line.building, line.system].append(result)
    return tuple(
        Subtotal(*key, sum((one.embodied for one in group), ZERO), sum((one.embedded for one in group), ZERO))
        for key, group in groups.items()
        if group
    )


def _totals(subtotals: Iterable[Subtotal], building: Side) -> tuple[Decimal, Decimal]:
    own = [subtotal for subtotal in subtotals if subtotal.building is building]
    return sum((part.embedded for part in own), ZERO), sum((part.embodied for part in own), ZERO)


def _baseline_scale(terms: Terms) -> Decimal:
    if terms.floor_area and terms.baseline_floor_area:
        return terms.floor_area / terms.baseline_floor_area
    return Decimal(1)


def _settled(tonnes: Decimal) -> Decimal:
    return Decimal(f"{rounded(tonnes, PLACES):f}".rstrip("0").rstrip("."))
