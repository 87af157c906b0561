from portal.demo import cruises
from portal.demo.common import assemble_cast
from tests.support.client import PASSWORD


def test_the_demos_cruise_appears_in_its_public_report(client):
    cast = assemble_cast(PASSWORD)
    cruises.build(cast)
    report = client.get(f"/projects/{cast.projects[cruises.NAME].id}/classification-report.pdf")
    assert "24 plots" in report.text
