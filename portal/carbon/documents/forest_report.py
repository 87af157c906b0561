"""A forest project's verification report: each parcel's signed statement, worked out again."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from portal.carbon.documents import Figures, Working
from portal.carbon.forests.history import YearRow, combined
from portal.carbon.forests.statement import METHOD as METHOD
from portal.carbon.forests.statement import Statement, statement_of
from portal.carbon.units import rounded, tco2e
from portal.errors import InputError


@dataclass(frozen=True)
class SignedParcel:
    number: int
    statement: Statement


@dataclass(frozen=True)
class Inputs:
    parcels: tuple[SignedParcel, ...]


def project_years(statements: Sequence[Statement]) -> list[YearRow]:
    """As far ahead as every parcel was projected."""
    last = min(statement.years[-1].year for statement in statements)
    return [row for row in combined(statement.years for statement in statements) if row.year <= last]


def results_of(statements: Sequence[Statement]) -> Figures:
    projected_from = min(statement.signed_in for statement in statements)
    return {
        f"{'Projected stock' if row.year >= projected_from else 'Stock'} in {row.year}, tCO2e": rounded(
            tco2e(row.stock), 2
        )
        for row in project_years(statements)
    }


def recompute(inputs: Inputs) -> Working:
    steps: list[str] = []
    for parcel in inputs.parcels:
        signed = parcel.statement
        signed.classification.check(signed.signed_in)
        if statement_of(signed.classification, signed.acres, signed.signed_in) != signed:
            raise InputError(
                f"The signed figures of parcel {parcel.number} do not follow from its classification."
            )
        steps += _steps(parcel.number, signed)
    return Working(steps, results_of([parcel.statement for parcel in inputs.parcels]))


def _steps(number: int, statement: Statement) -> Iterator[str]:
    classification = statement.classification
    yield f"Parcel {number}: {classification.stand.description}; table set {classification.tables.name}."
    if inventory := classification.inventory:
        yield (
            f"  Inventory of {inventory.year}: {inventory.pulpwood} + {inventory.sawtimber} an acre "
            f"({inventory.route.label.lower()}) = {inventory.stem.total} tons C an acre."
        )
    for acre, row in zip(statement.per_acre, statement.years, strict=True):
        yield (
            f"  {row.year}, age {acre.age} ({acre.source}): ({acre.stem.total} stem × 1.25 with roots"
            f" + {acre.soil} soil)"
            f" × {statement.acres} acres + {row.products} in products = {row.stock} tons C"
            f" = {rounded(tco2e(row.stock), 2)} tCO2e"
        )
