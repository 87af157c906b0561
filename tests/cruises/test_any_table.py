from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from portal.errors import InputError
from tests.cruises.reading import cruise, projection

headings = st.sampled_from(
    [
        "species",
        "ht",
        "count",
        "baf",
        "tpa",
        "plot acres",
        "stratum",
        "stratum acres",
        "history",
        "status",
        "stand",
        "actualht",
        "pulpwood",
        "subp",
        "ba",
    ]
)
cells = st.sampled_from(
    [
        "",
        "0",
        "1",
        "2",
        "5",
        "4.51",
        "0.01",
        "131",
        "399",
        "2020",
        "LP",
        "²",
        "1e-30",
        "9e11",
        "total",
        "1/3",
        "'-x",
        "1 cm",
    ]
)
starts = st.sampled_from(
    [["plot", "dbh"], ["plot", "carbon"], ["year", "carbon"], ["PLT_CN", "DIA", "TPA_UNADJ"]]
)
answers = st.fixed_dictionaries(
    {
        "origin": st.just("planted"),
        "wood": st.just("slash"),
        "measure": st.sampled_from(["tons-c-acre", "m3-plot", "other"]),
    },
    optional={
        "baf": st.just("10") | cells,
        "plot_acres": cells,
        "plots": cells,
        "species": cells,
        "blank_plots": st.just("above"),
    },
)


@settings(max_examples=300, deadline=None)
@given(starts, st.lists(headings, max_size=3, unique=True), st.data(), answers)
def test_no_table_crashes_the_cruise_or_projection_reader(start, more, data, choices):
    width = len(start + more)
    rows = data.draw(
        st.lists(st.lists(st.sampled_from("1257") | cells, min_size=width, max_size=width), max_size=7)
    )
    text = "\n".join(map(",".join, [start + more, *rows]))
    with suppress(InputError):
        assert cruise(text, **choices).plots >= 2
    with suppress(InputError):
        assert projection(text, **choices).years
