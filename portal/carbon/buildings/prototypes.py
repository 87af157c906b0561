"""A baseline from DOE prototype values. None is published yet, so an administrator loads them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from portal.carbon.buildings.bill import FULL_LIFE, Factors, Line, Side, System
from portal.carbon.buildings.claim import Use
from portal.carbon.buildings.units import Unit


@dataclass(frozen=True)
class PrototypeValue:
    """One system of one building type, per m² of floor."""

    use: str
    system: System
    factors: Factors


def prototype_name(use: Use) -> str:
    return f"DOE prototype: {use.name}"


def uses_without_values(uses: Iterable[Use], values: Sequence[PrototypeValue]) -> list[str]:
    return [use.name for use in uses if all(value.use != use.name for value in values)]


def prototype_lines(
    uses: Iterable[Use], area_unit: Unit, values: Sequence[PrototypeValue]
) -> tuple[Line, ...]:
    """Each use weighs by its floor area. Negative ids keep clear of the team's own lines."""
    pairs = [(use, value) for use in uses for value in values if value.use == use.name]
    return tuple(
        Line(
            id=-number,
            building=Side.BASELINE,
            system=value.system,
            material=prototype_name(use),
            quantity=use.floor_area,
            unit=area_unit,
            factors=value.factors,
            service_life=FULL_LIFE,
            life_source="Counted as loaded by the registry",
            from_prototype=True,
        )
        for number, (use, value) in enumerate(pairs, 1)
    )
