"""A forest project's registration certificate: its stock in the starting year and the latest registered one."""

from collections.abc import Iterable
from dataclasses import dataclass

from portal.carbon.documents import Figures, Working
from portal.carbon.forests.basis import Basis, basis_of
from portal.carbon.forests.classification import Classification
from portal.carbon.forests.history import YearRow, combined, history
from portal.carbon.forests.statement import METHOD as METHOD
from portal.carbon.units import rounded, tco2e
from portal.errors import InputError


@dataclass(frozen=True)
class RegisteredParcel:
    """`basis` holds the table rows that were read, and the changes filed since the classification."""

    number: int
    classification: Classification
    basis: Basis


@dataclass(frozen=True)
class Inputs:
    """`years` are the ones certified. Until the starting year has ended, its figure is only `projected`."""

    years: tuple[int, ...]
    projected: bool
    parcels: tuple[RegisteredParcel, ...]


def results_of(rows: Iterable[YearRow], projected: bool) -> Figures:
    label = "Projected stock" if projected else "Stock"
    return {f"{label} in {row.year}, tCO2e": rounded(tco2e(row.stock), 2) for row in rows}


def recompute(inputs: Inputs) -> Working:
    steps, histories = [], []
    for parcel in inputs.parcels:
        first, basis = basis_of(parcel.classification, parcel.basis.acres), parcel.basis
        if first.changed(*basis.changes[len(first.changes) :]) != basis:
            raise InputError(
                f"The table rows of parcel {parcel.number} do not follow from its classification."
            )
        rows = [row for row in history(basis, max(inputs.years)) if row.year in inputs.years]
        histories.append(rows)
        steps.append(f"Parcel {parcel.number}: {parcel.classification.stand.description}.")
        steps += [
            f"  {change.year}: {change.kind}." for change in basis.changes if change.year <= max(inputs.years)
        ]
        for row in rows:
            acre = basis.figures_in(row.year)
            steps.append(
                f"  {row.year}, age {basis.age_in(row.year)} ({acre.source}): ({acre.stem.total} stem × 1.25 with roots"
                f" + {acre.soil} soil) × {row.acres} acres + {row.products} in products = {row.stock} tons C"
            )
    totals = combined(histories)
    steps += [
        f"All parcels in {row.year}: {row.stock} tons C × 0.90718474 × 44/12 = {rounded(tco2e(row.stock), 2)} tCO2e"
        for row in totals
    ]
    return Working(steps, results_of(totals, inputs.projected))
