"""Table 9.1: each pool's mean over the plots, its confidence test, and the entity's total."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from portal.carbon import sampling
from portal.carbon.entities.equations import EQUATIONS, cross_section_m2, tons_c
from portal.carbon.entities.inventory import PLOT_LIFE_YEARS, Inventory, Plot, PlotCarbon, plot_carbon
from portal.carbon.entities.summary import OptionalPool
from portal.carbon.units import ZERO, rounded

ERROR_LIMIT_PERCENT = 20
Z_90 = Decimal("1.645")
PARTS = ("above_ground", "below_ground", "standing_dead", "lying_dead")
SAMPLED_OPTIONAL_POOLS = (OptionalPool.SHRUBS, OptionalPool.LITTER, OptionalPool.SOIL)

# Square meters of trunk a hectare. Our own figure, to catch a slip in a factor or unit.
UNLIKELY_BASAL_AREA = 400

_PLACES = 8


@dataclass(frozen=True)
class Pool:
    """Figures are tons of carbon per hectare. A mean needs a plot in every stratum, and an error two.

    `tons_c` is for the whole entity, and zero unless the pool counts.
    """

    name: str
    gross_per_ha: Decimal | None = None
    standard_error: Decimal | None = None
    error_percent: Decimal | None = None
    half_width: Decimal | None = None
    half_width_percent: Decimal | None = None
    counts: bool = False
    tons_c: Decimal = ZERO


@dataclass(frozen=True)
class StratumLine:
    name: str
    hectares: Decimal
    plots: int
    required: Pool
    trees_per_ha: Decimal | None
    basal_area: Decimal | None


@dataclass(frozen=True)
class Worksheet:
    """The three required pools are added up on each plot and tested as one, as Step 4 and Table 9.1 do.

    `parts` break that sum down, and count whenever it does. `gaps` say what keeps it from being
    computed, and `flags` what the verifier should look at.
    """

    hectares: Decimal
    plots: int
    plots_left_out: int
    required: Pool
    parts: tuple[Pool, ...]
    optional: tuple[Pool, ...]
    strata: tuple[StratumLine, ...]
    gaps: tuple[str, ...]
    flags: tuple[str, ...]


_Samples = Sequence[tuple[Decimal, Sequence[Decimal]]]


def worksheet(inventory: Inventory, year: int, optional_pools: Sequence[OptionalPool]) -> Worksheet:
    current = tuple(plot for plot in inventory.plots if plot.counts_in(year))
    plots: dict[str, list[Plot]] = defaultdict(list)
    for plot in current:
        plots[plot.stratum].append(plot)
    densities = inventory.density_table
    unweighed = [pair for pair in Inventory(plots=current).dead_wood_classes if pair not in densities]
    gaps = (
        *_gaps_in_strata(inventory, plots, year),
        *(f"Give the density of {decay} {species} dead wood." for species, decay in unweighed),
    )
    carbon = {
        stratum.name: [] if unweighed else [plot_carbon(plot, densities) for plot in plots[stratum.name]]
        for stratum in inventory.strata
    }

    def measured(value: Callable[[PlotCarbon], Decimal]) -> _Samples:
        return [(s.reported_hectares, [value(plot) for plot in carbon[s.name]]) for s in inventory.strata]

    def part(name: str) -> Pool:
        return _pool(name, measured(lambda plot: tons_c(getattr(plot, name))), counts=required.counts)

    def optional(name: str) -> Pool:
        values = {key: [getattr(plot, name) for plot in group] for key, group in plots.items()}
        return _pool(
            name,
            [(s.reported_hectares, [v for v in values[s.name] if v is not None]) for s in inventory.strata],
        )

    required = _pool("required", measured(lambda plot: plot.tons_c_per_ha))
    return Worksheet(
        hectares=rounded(sum((stratum.reported_hectares for stratum in inventory.strata), ZERO), _PLACES),
        plots=len(current),
        plots_left_out=len(inventory.plots) - len(current),
        required=required,
        parts=tuple(map(part, PARTS)),
        optional=tuple(optional(pool.value) for pool in SAMPLED_OPTIONAL_POOLS if pool in optional_pools),
        strata=tuple(
            _stratum_line(s.name, s.reported_hectares, len(plots[s.name]), carbon[s.name])
            for s in inventory.strata
        ),
        gaps=gaps,
        flags=tuple(flags(current)),
    )


def _pool(name: str, samples: _Samples, *, counts: bool | None = None) -> Pool:
    if not samples or not all(area and values for area, values in samples):
        return Pool(name)
    hectares = sum(area for area, _ in samples)
    if any(len(values) == 1 for _, values in samples):
        total = sum((area * sum(values, ZERO) / len(values) for area, values in samples), ZERO)
        return Pool(name, rounded(total / hectares, _PLACES))
    found = sampling.stratified([sampling.Stratum(tuple(values), area) for area, values in samples])
    error_percent = rounded(found.standard_error / found.mean * 100 if found.mean else ZERO, _PLACES)
    if counts is None:
        counts = error_percent <= ERROR_LIMIT_PERCENT
    return Pool(
        name,
        gross_per_ha=rounded(found.mean, _PLACES),
        standard_error=rounded(found.standard_error, _PLACES),
        error_percent=error_percent,
        half_width=rounded(found.standard_error * Z_90, _PLACES),
        half_width_percent=rounded(error_percent * Z_90, _PLACES),
        counts=counts,
        tons_c=rounded(found.mean * hectares, _PLACES) if counts else ZERO,
    )


def _stratum_line(name: str, hectares: Decimal, plots: int, carbon: list[PlotCarbon]) -> StratumLine:
    def mean(values: list[Decimal]) -> Decimal | None:
        return rounded(sum(values, ZERO) / len(values), _PLACES) if values else None

    return StratumLine(
        name,
        rounded(hectares, _PLACES),
        plots,
        _pool("required", [(hectares, [plot.tons_c_per_ha for plot in carbon])], counts=True),
        mean([plot.trees_per_ha for plot in carbon]),
        mean([plot.basal_area for plot in carbon]),
    )


def _gaps_in_strata(inventory: Inventory, plots: dict[str, list[Plot]], year: int) -> Iterator[str]:
    if not inventory.strata:
        yield "Add your strata and plots."
    for stratum in inventory.strata:
        if not stratum.reported_hectares:
            yield f"Give the area of stratum {stratum.name}."
        if len(plots[stratum.name]) < 2:
            yield (
                f"Stratum {stratum.name} needs at least two plots measured from "
                f"{year - PLOT_LIFE_YEARS} to {year + 1}."
            )


def flags(plots: Sequence[Plot]) -> Iterator[str]:
    crowded = [
        plot
        for plot in plots
        if sum(cross_section_m2(tree.dbh_cm) * tree.per_hectare for tree in plot.trees) > UNLIKELY_BASAL_AREA
    ]
    if crowded:
        others = f", as on {len(crowded) - 1:,} more" if len(crowded) > 1 else ""
        yield (
            f"The basal area is over {UNLIKELY_BASAL_AREA} m²/ha on plot {crowded[0].name} of "
            f"{crowded[0].stratum}{others}. Check the diameters' unit, and the prism factor or plot size."
        )
    trees = [tree for plot in plots for tree in plot.trees]
    beyond = defaultdict(list)
    for tree in trees:
        if tree.beyond_equation:
            beyond[tree.species, EQUATIONS[str(tree.equation)].largest_dbh_cm].append(tree.dbh_cm)
    for (species, limit), diameters in sorted(beyond.items()):
        counted = f"1 {species} is" if len(diameters) == 1 else f"{len(diameters)} {species} trees are"
        yield (
            f"{counted} larger than the {limit} cm to which the equation was fitted "
            f"(up to {rounded(max(diameters), 0)} cm)."
        )
    for species, equation in sorted({(tree.species, str(tree.equation)) for tree in trees if tree.surrogate}):
        yield f"The equation for {equation} stands in for {species}."
