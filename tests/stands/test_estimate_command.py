import json

import pytest
from click.testing import CliRunner

from portal import clock
from portal.cli import main
from tests.stands.examples import EXAMPLE_1


def estimate(*flags, **changed):
    options = {**EXAMPLE_1, "acres": "75", "start-year": "2007", "start-age": "10", **changed}
    arguments = [f"--{name}={value}" for name, value in options.items() if value]
    return CliRunner().invoke(main, ["estimate", *arguments, *flags])


def test_example_1_runs_from_its_starting_year_to_ten_years_ahead():
    years = json.loads(estimate("--soil", "--json").output)["years"]
    pools = [years[0][f"{pool}_tons_c"] for pool in ("above_ground", "below_ground", "soil")]
    assert pools == [359.25, 89.8125, 37.5]
    assert round(years[0]["total_tco2e"], 2) == 1618.47
    assert [year["year"] for year in years] == list(range(2007, clock.today().year + 11))


def test_the_table_says_that_it_is_a_reconstruction():
    output = estimate("--soil").output
    assert "1,618.47" in output
    assert "reconstruction" in output


@pytest.mark.parametrize(
    ("changed", "words"),
    [
        ({"acres": "1,5"}, "--acres"),
        ({"acres": "NaN"}, "not a number"),
        ({"acres": "0"}, "more than zero"),
        ({"start-year": "1989"}, "from 1990"),
        ({"start-age": "-1"}, "--start-age"),
        ({"species": "loblolly"}, "--region"),
        ({"species": "oak-pine", "management": "", "genetics": "", "thinned-at": "20"}, "pine stands only"),
    ],
)
def test_bad_input_exits_with_its_cause(changed, words):
    result = estimate(**changed)
    assert result.exit_code != 0
    assert words in result.output


def test_cutover_woodland_has_no_soil_figure():
    result = estimate("--soil", origin="planted-cutover")
    assert result.exit_code != 0
    assert "never for cutover woodland" in result.output
