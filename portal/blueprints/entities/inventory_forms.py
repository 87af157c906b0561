from dataclasses import replace
from decimal import Decimal
from typing import Any

from portal import clock
from portal.blueprints.common.fields import LongText, Number, Select, Text, Year
from portal.blueprints.common.forms import Form
from portal.blueprints.entities.units import Measure
from portal.carbon.entities.inventory import (
    STATUS_NAMES,
    Decay,
    Density,
    Inventory,
    Log,
    Plot,
    Status,
    Stratum,
    Tree,
)
from portal.carbon.entities.summary import POOL_NAMES, Ownership, Summary
from portal.carbon.entities.tally import (
    FIXED_PLOTS,
    LAYOUT_NAMES,
    Design,
    check_size,
    species_name,
    tallied_tree,
)
from portal.carbon.entities.worksheet import SAMPLED_OPTIONAL_POOLS
from portal.errors import InputError
from portal.files.entities.trees import check_year
from portal.files.forests.plots import parse_fraction

_DECAY_NAMES = {decay: decay.capitalize() for decay in Decay}
_LOG_LAYOUTS = {key: LAYOUT_NAMES[key] for key in FIXED_PLOTS}


class Size(Number):
    def parse(self, typed: str) -> Decimal:
        return parse_fraction(typed)


class FactorsForm(Form):
    """Each stratum's area and share, and each density. `factors_form` adds their fields."""

    method = LongText(
        "Sampling method (needed before verification)",
        optional=True,
        hint="The layout of the plots and how they are marked, the tools, the smallest tree and log measured, "
        "and how you found the densities. It becomes public with the report.",
    )

    def applied_to(self, inventory: Inventory) -> Inventory:
        strata = [
            replace(
                stratum,
                hectares=self[f"area-{n}"].data,
                share_percent=self[f"share-{n}"].data if f"share-{n}" in self else stratum.share_percent,
            )
            for n, stratum in enumerate(inventory.strata, 1)
        ]
        densities = []
        for n, (species, decay) in enumerate(inventory.dead_wood_classes, 1):
            if (typed := self[f"density-{n}"].data) is not None:
                try:
                    densities.append(Density(species, decay, typed))
                except InputError as error:
                    raise InputError(error.message, field=f"density-{n}") from None
        return replace(inventory, strata=tuple(strata), densities=tuple(densities), method=self.method.data)


def factors_form(inventory: Inventory, summary: Summary) -> FactorsForm:
    fields: dict[str, Any] = {}
    for n, stratum in enumerate(inventory.strata, 1):
        fields[f"area-{n}"] = Measure(
            f"Area of {stratum.name}", "area", optional=True, above_zero=True, default=stratum.hectares
        )
        if summary.ownership is Ownership.EQUITY_SHARE:
            fields[f"share-{n}"] = Number(
                f"Share of {stratum.name}", above_zero=True, most=100, default=stratum.share_percent
            )
    known = inventory.density_table
    for n, (species, decay) in enumerate(inventory.dead_wood_classes, 1):
        fields[f"density-{n}"] = Measure(
            f"Density of {decay} {species} (dry)",
            "density",
            optional=True,
            default=known.get((species, decay)),
        )
    return type("FactorsForm", (FactorsForm,), fields)(data={"method": inventory.method})


class StratumForm(Form):
    name = Text("Name of the stratum", longest=60, width="medium")
    hectares = Measure("Area", "area", above_zero=True)

    def stratum(self, old: Stratum | None) -> Stratum:
        return replace(old or Stratum(""), name=self.name.data, hectares=self.hectares.data)


class PlotForm(Form):
    name = Text("Plot number or name", longest=60, width="short")
    year = Year("Year measured")
    shrubs = Measure(POOL_NAMES["shrubs"], "carbon", optional=True)
    litter = Measure(POOL_NAMES["litter"], "carbon", optional=True)
    soil = Measure(POOL_NAMES["soil"], "carbon", optional=True)

    @classmethod
    def for_pools(cls, summary: Summary, **options: Any) -> "PlotForm":
        form = cls(prefix="plot", **options)
        for pool in set(SAMPLED_OPTIONAL_POOLS) - set(summary.optional_pools):
            del form[pool]
        return form

    def check(self) -> None:
        check_year(self.year.data, clock.today().year)

    def applied_to(self, plot: Plot) -> Plot:
        return replace(plot, **self.data)


class Tallied(Form):
    """A tree or log, with the `layout` and `size` of the plot that it was tallied on."""

    def per_hectare(self, diameter: Decimal) -> Decimal:
        return Design(self["layout"].data, self["size"].data).per_hectare(diameter)


class TreeForm(Tallied):
    species = Text("Species", longest=80, hint="A name or western code, like Douglas-fir or DF.")
    dbh = Measure("DBH", "diameter", above_zero=True, hint="Diameter at breast height.")
    status = Select("Status", {key: f"{key}: {name}" for key, name in STATUS_NAMES.items()}, blank=None)
    layout = Select("Tallied by", LAYOUT_NAMES, blank=None)
    size = Size("Factor or size", hint="Like 30, 0.1 or 1/25.")
    surrogate = Text("Surrogate species", optional=True, hint="Of like form, if Table 2.1 lacks this one.")
    height = Measure("Height", "length", optional=True, above_zero=True)
    top = Measure("Top diameter", "diameter", optional=True)
    decay = Select("Decay class", _DECAY_NAMES, optional=True)

    def piece(self) -> Tree:
        return tallied_tree(
            self.species.data,
            self.dbh.data,
            self.per_hectare(self.dbh.data),
            self.status.data,
            surrogate=self.surrogate.data,
            height_m=self.height.data,
            top_cm=self.top.data,
            decay=self.decay.data if self.status.data is Status.NO_BRANCHES else None,
        )


class LogForm(Tallied):
    species = Text("Species of the log", longest=80)
    decay = Select("Decay class of the log", _DECAY_NAMES)
    large = Measure("Large end", "diameter", above_zero=True)
    small = Measure("Small end", "diameter")
    length = Measure("Length on the plot", "length", above_zero=True)
    layout = Select("Log plot measured in", _LOG_LAYOUTS, blank=None)
    size = Size("Size of the log plot", hint="Like 0.1 or 1/25.")

    def piece(self) -> Log:
        large, small, length = self.large.data, self.small.data, self.length.data
        check_size(large=large, small=small, length=length)
        per_hectare = self.per_hectare(large)
        return Log(species_name(self.species.data), large, small, length, self.decay.data, per_hectare)


class Retallied(Tallied):
    """Only the number that a piece stands for is kept, not its design. Left blank, that number stays."""

    def __init__(self, old: Tree | Log, **shown: Any) -> None:
        super().__init__(data=shown)
        self.old = old

    def per_hectare(self, diameter: Decimal) -> Decimal:
        layout, size = self["layout"].data, self["size"].data
        if layout and size:
            return super().per_hectare(diameter)
        if layout:
            raise InputError("Enter the factor or size.", field="size")
        if size:
            raise InputError("Choose what that factor or size is.", field="layout")
        if isinstance(self.old, Tree) and diameter != self.old.dbh_cm:
            raise InputError(
                "Say how the tree was tallied: with a prism, a new diameter changes what it stands for.",
                field="layout",
            )
        return self.old.per_hectare


class ChangeTreeForm(Retallied, TreeForm):
    measurements = ("species", "surrogate", "dbh", "status")

    layout = Select("Tallied by", LAYOUT_NAMES, optional=True)
    size = Size("Factor or size", hint="Like 30, 0.1 or 1/25.", optional=True)

    def __init__(self, old: Tree) -> None:
        sizes = {"dbh": old.dbh_cm, "height": old.height_m, "top": old.top_cm}
        surrogate = old.equation if old.surrogate else ""
        super().__init__(
            old, species=old.species, surrogate=surrogate, status=old.status, decay=old.decay, **sizes
        )


class ChangeLogForm(Retallied, LogForm):
    measurements = ("species", "decay", "large", "small", "length")

    layout = Select("Log plot measured in", _LOG_LAYOUTS, optional=True)
    size = Size("Size of the log plot", hint="Like 0.1 or 1/25.", optional=True)

    def __init__(self, old: Log) -> None:
        sizes = {"large": old.large_end_cm, "small": old.small_end_cm, "length": old.length_m}
        super().__init__(old, species=old.species, decay=old.decay, **sizes)
