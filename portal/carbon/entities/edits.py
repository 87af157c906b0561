"""Changes to an inventory. Each returns a new one."""

from dataclasses import replace

from portal.carbon.entities.inventory import Density, Inventory, Plot, Stratum
from portal.carbon.entities.tally import Tally
from portal.carbon.plot_names import identity
from portal.errors import InputError


def with_trees(inventory: Inventory, tally: Tally) -> Inventory:
    """A plot in the tally replaces its namesake. What the file leaves out is kept, if it is of the same year."""
    plots = {plot.key: plot for plot in inventory.plots}
    strata = {identity(stratum.name): stratum for stratum in inventory.strata}
    for stratum in tally.strata:
        known = strata.setdefault(identity(stratum.name), stratum)
        strata[identity(stratum.name)] = replace(known, hectares=stratum.hectares or known.hectares)
    for plot in tally.plots:
        old = plots.get(plot.key)
        if old and old.year == plot.year:
            unstated = [pool for pool in ("shrubs", "litter", "soil") if getattr(plot, pool) is None]
            plot = replace(plot, logs=old.logs, **{pool: getattr(old, pool) for pool in unstated})
        plots[plot.key] = replace(plot, stratum=strata[identity(plot.stratum)].name)
    changed = replace(inventory, strata=tuple(strata.values()), plots=tuple(plots.values()))
    return with_densities(changed, tally.densities)


def with_logs(inventory: Inventory, tally: Tally) -> Inventory:
    logs = {plot.key: plot.logs for plot in tally.plots}
    if not logs.keys() <= {plot.key for plot in inventory.plots}:
        raise InputError("A plot in this file is no longer in the inventory. Upload the file again.")
    plots = tuple(replace(plot, logs=logs.get(plot.key, plot.logs)) for plot in inventory.plots)
    return with_densities(replace(inventory, plots=plots), tally.densities)


def with_densities(inventory: Inventory, densities: tuple[Density, ...]) -> Inventory:
    merged = {(density.species, density.decay): density for density in (*inventory.densities, *densities)}
    return replace(inventory, densities=tuple(merged.values()))


def with_stratum(inventory: Inventory, stratum: Stratum, old: Stratum | None = None) -> Inventory:
    """Adds a stratum, or puts it in the place of `old` and hands it the plots."""
    if any(each != old and identity(each.name) == identity(stratum.name) for each in inventory.strata):
        raise InputError(f"There is already a stratum named {stratum.name}.", field="name")
    if old is None:
        return replace(inventory, strata=(*inventory.strata, stratum))
    return replace(
        inventory,
        strata=tuple(stratum if each == old else each for each in inventory.strata),
        plots=tuple(
            replace(p, stratum=stratum.name) if p.stratum == old.name else p for p in inventory.plots
        ),
    )


def without_stratum(inventory: Inventory, stratum: Stratum) -> Inventory:
    return replace(
        inventory,
        strata=tuple(each for each in inventory.strata if each != stratum),
        plots=tuple(plot for plot in inventory.plots if plot.stratum != stratum.name),
    )


def with_plot(inventory: Inventory, plot: Plot, old: Plot | None = None) -> Inventory:
    """Adds a plot, or puts it in the place of `old`."""
    if plot.stratum not in [stratum.name for stratum in inventory.strata]:
        raise InputError(f"There is no stratum named {plot.stratum}.", field="stratum")
    replaced = old.key if old else None
    if plot.key != replaced and any(each.key == plot.key for each in inventory.plots):
        raise InputError(f"Stratum {plot.stratum} already has a plot {plot.name}.", field="name")
    kept = tuple(plot if each.key == replaced else each for each in inventory.plots)
    return replace(inventory, plots=kept if old else (*kept, plot))


def without_plot(inventory: Inventory, plot: Plot) -> Inventory:
    return replace(inventory, plots=tuple(each for each in inventory.plots if each.key != plot.key))
