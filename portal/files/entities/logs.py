"""A tally of lying dead wood, one row a log, on plots that the inventory already has."""

from collections import defaultdict
from dataclasses import replace

from portal.carbon.entities.inventory import Log, Plot
from portal.carbon.entities.tally import FIXED_PLOTS, Tally, check_size, species_name
from portal.carbon.plot_names import identity
from portal.errors import InputError
from portal.files.entities import fieldwork
from portal.files.entities.fieldwork import Designs, StatedDensities, decay_in
from portal.files.tables import Column, Row, Source, Unit, open_table
from portal.files.tables.units import CENTIMETRES, METRES


def _measure(key: str, label: str, also: tuple[str, ...], units: tuple[Unit, ...], *examples: str) -> Column:
    return Column(key, label, also, kind="number", units=units, required=True, blanks=True, examples=examples)


COLUMNS = (
    fieldwork.STRATUM,
    fieldwork.PLOT,
    fieldwork.SPECIES,
    _measure("large", "Large end", ("large end diameter", "large diameter"), CENTIMETRES, "109", "30"),
    _measure("small", "Small end", ("small end diameter", "small diameter"), CENTIMETRES, "96", "15"),
    _measure("length", "Length", ("length on plot", "total length on plot"), METRES, "2.3", "3.6"),
    replace(fieldwork.DECAY, examples=("sound", "rotten")),
    fieldwork.DENSITY,
    fieldwork.PLOT_SIZE,
    fieldwork.PER_HECTARE,
    fieldwork.PER_ACRE,
)


def read_logs(source: Source, *, plots: tuple[Plot, ...]) -> Tally:
    """Returns the plots that the file names, each with the file's logs."""
    table = open_table(source, fieldwork.columns_for(source, COLUMNS), sheet="Logs")
    designs, densities = Designs(source, FIXED_PLOTS), StatedDensities()
    by_name: dict[str, list[Plot]] = defaultdict(list)
    for plot in plots:
        by_name[identity(plot.name)].append(plot)
    logs: dict[tuple[str, str], list[Log]] = {}

    def add(row: Row) -> None:
        on_plot = logs.setdefault(_plot_of(row, by_name[identity(row["plot"])]).key, [])
        if row["large"] or row["small"] or row["length"]:
            log = _log(row, designs)
            densities.note(log.species, log.decay, row)
            on_plot.append(log)

    table.read(add)
    found = (replace(plot, logs=tuple(logs[plot.key])) for plot in plots if plot.key in logs)
    return Tally(tuple(found), densities=densities.all)


def _plot_of(row: Row, namesakes: list[Plot]) -> Plot:
    fitting = [plot for plot in namesakes if identity(row["stratum"]) in ("", identity(plot.stratum))]
    if len(fitting) > 1:
        raise InputError(f"Several strata have a plot {row['plot']}. Name the stratum.", field="stratum")
    if not fitting:
        where = f" in stratum {row['stratum']}" if row["stratum"] else ""
        raise InputError(
            f"The inventory has no plot {row['plot']}{where}. Add its trees first.", field="plot"
        )
    return fitting[0]


def _log(row: Row, designs: Designs) -> Log:
    for key in ("species", "large", "small", "length"):
        if not row[key] and not (key == "small" and row[key] == 0):
            raise InputError("A log needs a value here.", field=key)
    decay = decay_in(row)
    if decay is None:
        raise InputError("A log needs a decay class: sound, intermediate or rotten.", field="decay")
    check_size(large=row["large"], small=row["small"], length=row["length"])
    per_hectare = designs.of(row).per_hectare(row["large"])
    return Log(species_name(row["species"]), row["large"], row["small"], row["length"], decay, per_hectare)
