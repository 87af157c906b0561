"""Fills in the forest application as a visitor would."""

from portal.demo.common import ATTESTATIONS

CONTINUE = "Save and continue"

PARTICIPANT = {
    "name": "Applicant Peña",
    "street": "12 Private Lane",
    "city": "Douglas",
    "state": "GA",
    "postal_code": "31533",
    "phone": "912 555 0142",
    "email": "Applicant@Example.org",
}
PROJECT = {
    "name": "Old Field Slash",
    "type": "afforestation",
    "restricted": "no",
    "method": "default-tables",
    "purposes": ["Carbon sequestration"],
    "available": "yes",
}


def county(place, name, acres):
    values = {"county": name, "acres": acres, "deed_book": "12", "deed_page": "345"}
    return {f"counties-{place}-{part}": value for part, value in values.items()}


COFFEE = {"latitude": "31 32 57", "longitude": "82.8493", **county(0, "Coffee", "75")}


def to_project(client, start="/apply"):
    page = client.get(start).submit("Start the application")
    return page.submit(CONTINUE, PARTICIPANT).submit(CONTINUE, same=True)


def to_parcel(client, start="/apply", **project):
    page = to_project(client, start).submit(CONTINUE, {**PROJECT, **project})
    return page.submit(CONTINUE, {name: True for name in ATTESTATIONS if page.soup.find(id=name)})


def to_review(client, **project):
    return to_parcel(client, **project).submit(CONTINUE, COFFEE)


def submitted_guid(client, **project):
    return to_review(client, **project).submit("Submit the application", true=True).soup.find(id="guid").text
