"""The open-data page, the statistics and the news feed."""

from datetime import UTC, datetime

from flask import Blueprint, Response

from portal.blueprints.common.access import public
from portal.blueprints.common.responses import page
from portal.blueprints.open_data.openapi import path_of
from portal.blueprints.open_data.resources import RESOURCES, cacheable
from portal.drawing.charts import bar_chart, stacked_chart
from portal.drawing.georgia import county_map
from portal.files.feeds import atom
from portal.models.credits import CreditStatus
from portal.models.projects import Kind
from portal.registry import search
from portal.registry.content import NEWS
from portal.registry.context import link, settings
from portal.registry.credits.balances import registry_balance
from portal.registry.open_data import statistics

blueprint = Blueprint("open_data", __name__)

STATUSES = {
    CreditStatus.HELD: "Held",
    CreditStatus.PENDING: "Being transferred",
    CreditStatus.BUFFER: "In the buffer pool",
    CreditStatus.RETIRED: "Retired",
    CreditStatus.CANCELLED: "Cancelled",
}


@blueprint.get("/data")
@public
def index() -> Response:
    return page("open_data/index.html", routes={path_of(each): each.view.__doc__ for each in RESOURCES})


@blueprint.get("/statistics")
@public
def figures() -> Response:
    years, counties, balance = (
        statistics.stocks_by_year(),
        statistics.projects_by_county(),
        registry_balance(),
    )
    pools = {
        label: [year.pools[place] for year in years] for place, label in enumerate(statistics.POOLS.values())
    }
    credits = {"Credits": [balance.of(status) for status in STATUSES]}
    return page(
        "open_data/statistics.html",
        forests=search.totals(Kind.FOREST),
        pools=pools,
        years=years,
        counties=counties,
        balance=balance,
        statuses=STATUSES,
        stocks=stacked_chart(
            "Registered forest carbon by year and pool", [year.year for year in years], pools
        ),
        county_map=county_map("Georgia's counties, shaded by number of projects", counties, unit="Projects"),
        credits=bar_chart("Credits by status", list(STATUSES.values()), credits, unit="Credits", places=0),
    )


@blueprint.get("/news.atom")
@public
def feed() -> Response:
    body = atom(
        NEWS.load()[0],
        title=f"{settings().registry_name} news",
        author=settings().operator_name,
        page=link("/news"),
        edited_at=datetime.fromtimestamp(NEWS.path.stat().st_mtime, UTC),
    )
    return cacheable(body, "application/atom+xml")
