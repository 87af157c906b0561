"""A cruise worked up: stocking, carbon by product, and whether the sample is precise enough (section 4.3)."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TypeVar

from portal.carbon.forests import stems
from portal.carbon.forests.heights import BREAST_HEIGHT, HeightCurve, fit_heights
from portal.carbon.forests.tally import Plot, Tree, TreeList
from portal.carbon.forests.wood import Stem, Wood
from portal.carbon.sampling import Estimate, Stratum, stratified
from portal.carbon.species import TreeSpecies
from portal.carbon.units import ZERO, rounded

Key = TypeVar("Key")

PLACES = 4
STEM_CARBON = "tons of stem carbon an acre"
BASAL_AREA = "square feet of basal area an acre"


@dataclass(frozen=True)
class Precision:
    """The largest sampling error that the registry accepts, and the confidence at which it is taken."""

    confidence_percent: Decimal = Decimal(95)
    error_percent: Decimal = Decimal(10)


@dataclass(frozen=True)
class Sample:
    """The statistics of whatever was measured on each plot."""

    measure: str
    mean: Decimal
    standard_error: Decimal
    error_percent: Decimal
    required: Precision
    more_plots: int

    @property
    def precise_enough(self) -> bool:
        return not self.more_plots


@dataclass(frozen=True)
class StratumLine:
    name: str
    area_percent: Decimal
    plots: int
    mean: Decimal


@dataclass(frozen=True)
class SpeciesLine:
    name: str
    trees_per_acre: Decimal
    basal_area: Decimal
    tons: Decimal


@dataclass(frozen=True)
class Cruise:
    """Figures are for an acre, and live trees only. `stem` is None where the file cannot give carbon."""

    plots: int
    empty_plots: int
    sample: Sample
    stem: Stem | None
    strata: tuple[StratumLine, ...] = ()
    trees: int = 0
    trees_per_acre: Decimal | None = None
    basal_area: Decimal | None = None
    basal_area_standard_error: Decimal | None = None
    diameters: tuple[tuple[int, Decimal], ...] = ()
    species: tuple[SpeciesLine, ...] = ()
    wood: Wood | None = None
    planted: bool | None = None
    stand: str = ""
    year: int | None = None
    method: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def qualifies(self) -> bool:
        return self.stem is not None and self.sample.precise_enough


class Design:
    """Turns values on plots into means for the whole area. A plot with no value is a zero."""

    def __init__(self, plots: Sequence[Plot], areas: Mapping[str, Decimal]) -> None:
        self.areas = areas
        self.strata: dict[str, list[Plot]] = defaultdict(list)
        for plot in plots:
            self.strata[plot.stratum].append(plot)
        self.area = sum(areas[name] for name in self.strata)

    def weight(self, plot: Plot) -> Decimal:
        return self.areas[plot.stratum] / self.area / len(self.strata[plot.stratum])

    def mean(self, values: Iterable[tuple[Plot, Decimal]]) -> Decimal:
        return rounded(sum((value * self.weight(plot) for plot, value in values), ZERO), PLACES)

    def by_stratum(self, values: Iterable[tuple[Plot, Decimal]]) -> list[Stratum]:
        totals: dict[Plot, Decimal] = defaultdict(Decimal)
        for plot, value in values:
            totals[plot] += value
        return [
            Stratum(tuple(totals[plot] for plot in plots), self.areas[name], name)
            for name, plots in self.strata.items()
        ]


def _sampled(design: Design, strata: list[Stratum], measure: str, required: Precision) -> Cruise:
    found = stratified(strata)
    lines = [
        StratumLine(
            each.name,
            rounded(100 * each.area / design.area, 2),
            len(each.values),
            rounded(sum(each.values, ZERO) / len(each.values), PLACES),
        )
        for each in strata
    ]
    empty = sum(not value for each in strata for value in each.values)
    return Cruise(
        found.plots, empty, _sample(found, measure, required), None, tuple(lines) * (len(lines) > 1)
    )


def _sample(found: Estimate, measure: str, required: Precision) -> Sample:
    needed = found.plots_needed(required.confidence_percent, required.error_percent)
    error = rounded(found.error_percent(required.confidence_percent), 2)
    more_plots = max(needed - found.plots, 0)
    if more_plots:
        # A cruise that fails by a hair must not be rounded into one that passes.
        error = max(error, required.error_percent + Decimal("0.01"))
    return Sample(
        measure,
        rounded(found.mean, PLACES),
        rounded(found.standard_error, PLACES),
        error,
        required,
        more_plots,
    )


def work_up_totals(
    totals: Mapping[Plot, Stem], areas: Mapping[str, Decimal], required: Precision, measure: str = STEM_CARBON
) -> Cruise:
    """From one figure a plot. Under any other `measure` than carbon there are only the statistics."""
    design = Design(list(totals), areas)
    strata = design.by_stratum((plot, stem.total) for plot, stem in totals.items())
    cruise = _sampled(design, strata, measure, required)
    sawtimber = design.mean((plot, stem.sawtimber) for plot, stem in totals.items())
    return (
        replace(cruise, stem=Stem(cruise.sample.mean - sawtimber, sawtimber))
        if measure == STEM_CARBON
        else cruise
    )


def holds_carbon(tree: Tree) -> bool:
    return tree.live and tree.dbh >= stems.MERCHANTABLE_DBH


def work_up(
    tally: TreeList, species: Mapping[str, TreeSpecies] | None, planted: bool, required: Precision
) -> Cruise:
    """`species` must name every tree that holds carbon. Without it, the sample is of basal area."""
    design = Design(tally.plots, tally.areas)
    live = [tree for tree in tally.trees if tree.live]
    basal_areas = design.by_stratum((tree.plot, tree.basal_area) for tree in live)
    if species is None:
        cruise = _sampled(design, basal_areas, BASAL_AREA, required)
    else:
        cruise = _with_carbon(design, live, species, planted, required)
    classes = _grouped(live, lambda tree: int((tree.dbh + 1) // 2 * 2))
    basal_area = stratified(basal_areas)
    return replace(
        cruise,
        empty_plots=len(tally.plots) - len({tree.plot for tree in live}),
        trees=len(live),
        trees_per_acre=design.mean((tree.plot, tree.per_acre) for tree in live),
        basal_area=rounded(basal_area.mean, PLACES),
        basal_area_standard_error=rounded(basal_area.standard_error, PLACES),
        diameters=tuple(
            (inches, design.mean((tree.plot, tree.per_acre) for tree in classes[inches]))
            for inches in sorted(classes)
        ),
        stand=tally.stand,
        year=tally.year,
        method=tuple(filter(None, (tally.design, *cruise.method))),
    )


def _grouped(trees: Iterable[Tree], key: Callable[[Tree], Key]) -> dict[Key, list[Tree]]:
    groups = defaultdict(list)
    for tree in trees:
        groups[key(tree)].append(tree)
    return groups


def _with_carbon(
    design: Design, live: list[Tree], species: Mapping[str, TreeSpecies], planted: bool, required: Precision
) -> Cruise:
    carbon, method = _tree_carbon(live, species, planted)
    totals = {plot: Stem() for plots in design.strata.values() for plot in plots}
    for tree, stem in carbon.items():
        pulpwood, sawtimber, _ = totals[tree.plot].parts
        totals[tree.plot] = Stem(
            pulpwood + stem.pulpwood * tree.per_acre, sawtimber + stem.sawtimber * tree.per_acre
        )
    groups = _grouped(
        live,
        lambda tree: (
            species[tree.species].common_name if tree.species in species else tree.species or "not named"
        ),
    )
    lines = [
        SpeciesLine(
            name,
            design.mean((tree.plot, tree.per_acre) for tree in trees),
            design.mean((tree.plot, tree.basal_area) for tree in trees),
            design.mean((tree.plot, carbon[tree].total * tree.per_acre) for tree in trees if tree in carbon),
        )
        for name, trees in groups.items()
    ]
    counted = {species[tree.species] for tree in carbon}
    woods = _grouped(carbon, lambda tree: stems.wood_of(species[tree.species]))
    return replace(
        work_up_totals(totals, design.areas, required),
        species=tuple(sorted(lines, key=lambda line: (-line.basal_area, line.name))),
        wood=max(
            woods,
            key=lambda wood: design.mean((tree.plot, tree.basal_area) for tree in woods[wood]),
            default=None,
        ),
        planted=planted,
        method=method,
        warnings=_warnings(counted),
    )


def _height_curves(
    live: list[Tree], species: Mapping[str, TreeSpecies]
) -> dict[TreeSpecies, tuple[str, HeightCurve]]:
    """Each species' own curve; with too few heights, that of its kind; else that of all trees."""
    measured: dict[str, list[tuple[float, float]]] = defaultdict(list)

    def groups(one: TreeSpecies | None) -> list[str]:
        return [
            *([one.common_name, "softwoods" if one.softwood else "hardwoods"] if one else []),
            "all species",
        ]

    # The heights of seedlings and saplings say little about those of timber.
    for tree in filter(holds_carbon, live):
        if tree.height and tree.height > BREAST_HEIGHT:
            for group in groups(species.get(tree.species)):
                measured[group].append((float(tree.dbh), float(tree.height)))
    curves = {group: curve for group, pairs in measured.items() if (curve := fit_heights(pairs))}
    if not curves:
        return {}
    return {
        one: next((group, curves[group]) for group in groups(one) if group in curves)
        for one in species.values()
    }


def _tree_carbon(
    live: list[Tree], species: Mapping[str, TreeSpecies], planted: bool
) -> tuple[dict[Tree, Stem], tuple[str, ...]]:
    curves = _height_curves(live, species)
    carbon: dict[Tree, Stem] = {}
    estimated: dict[tuple[str, HeightCurve], int] = defaultdict(int)
    by_diameter = 0
    for one, trees in _grouped(filter(holds_carbon, live), lambda tree: species[tree.species]).items():
        sizes = {}
        for tree in trees:
            broken_at = float(tree.broken_at) if tree.broken_at else None
            if tree.height:
                sizes[tree] = stems.Size(tree.dbh, float(tree.height), broken_at)
            elif curves:
                sizes[tree] = stems.Size(tree.dbh, curves[one][1].height(float(tree.dbh)), broken_at)
                estimated[curves[one]] += 1
            else:
                carbon[tree] = stems.stem_by_diameter(one, tree.dbh)
                by_diameter += 1
        if distinct := list(dict.fromkeys(sizes.values())):
            worked = dict(zip(distinct, stems.stems_by_volume(one, distinct, planted), strict=True))
            carbon |= {tree: worked[size] for tree, size in sizes.items()}
    return carbon, _method(len(carbon) - by_diameter, by_diameter, estimated, planted)


def _trees(count: int) -> str:
    return f"{count:,} tree{'s' * (count != 1)}"


def _method(
    by_volume: int, by_diameter: int, estimated: Mapping[tuple[str, HeightCurve], int], planted: bool
) -> tuple[str, ...]:
    method = [
        "Carbon is counted in the merchantable stems of live trees 5 inches or more across at breast "
        "height (DBH)."
    ]
    if by_volume:
        method.append(
            f"For {_trees(by_volume)}, volume inside bark to a 4-inch top comes from the Forest Service's "
            "national equations (Westfall and others 2024, division 230, "
            f"{'planted' if planted else 'natural'} stands). "
            "Carbon is volume × 62.4 lb × specific gravity (Table 4.1, or the species' own) × 0.5."
        )
    method += [
        f"For {_trees(count)}, height comes from a curve fitted to {curve.measured:,} measured trees "
        f"({group}), and is held to the tallest of them, {curve.tallest:.0f} feet."
        for (group, curve), count in estimated.items()
    ]
    if by_diameter:
        method.append(
            "Fewer than five trees of 5 inches or more have a height, so stem wood for "
            f"{_trees(by_diameter)} comes from diameter alone (Jenkins and others 2003). "
            "That reads about 27% low on Georgia pine: "
            "measure heights for a fairer figure."
        )
    method.append(
        "Sawtimber is softwood from 11.5 inches DBH to a 6-inch top, less 15%, and hardwood from 13.6 "
        "inches to an 8-inch top, less 20% (Table 4.2). The rest is pulpwood."
        + " A stem with no height is not divided at a top."
        * bool(by_diameter)
    )
    return tuple(method)


def _warnings(counted: set[TreeSpecies]) -> tuple[str, ...]:
    warnings = []
    if foreign := sorted(one.common_name for one in counted if one.native_to_georgia == "no"):
        warnings.append(
            f"These may not be native to Georgia: {', '.join(foreign)}. "
            "Only native species count (section 3.8). "
            "The list behind this warning is partly model-labelled, so the forester decides."
        )
    if borrowed := sorted(one.common_name for one in counted if not stems.has_volume_equation(one)):
        warnings.append(
            f"These have no equation of their own, so a general one was used: {', '.join(borrowed)}."
        )
    return tuple(warnings)
