"""News.xml and Contacts.xml, which the operator edits by hand."""

from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from portal.errors import InputError
from portal.parsing import parse_date, tidy

CONTACT_TAGS = {
    "humanname": "name",
    "addlinfo": "more",
    "entity": "organization",
    "email": "email",
    "phone": "phone",
    "hours": "hours",
}


@dataclass
class Story:
    headline: str
    link: str = ""
    dateline: str = ""
    paragraphs: list[str] = field(default_factory=list)

    @property
    def day(self) -> date | None:
        try:
            return parse_date(self.dateline)
        except InputError:
            return None


def read_news(path: Path) -> list[Story]:
    """Each Headline begins a story, however the file groups them."""
    stories: list[Story] = []
    for element in _parse(path).iter():
        tag = _tag(element)
        if tag == "headline":
            stories.append(Story(_text(element), _link(element)))
        elif stories and tag == "dateline":
            stories[-1].dateline = _text(element)
        elif stories and tag == "bodyblock":
            stories[-1].paragraphs.append(_text(element))
    return stories


def read_contacts(path: Path) -> list[dict[str, list[str]]]:
    """A contact is any element that holds contact tags. In a flat list, each HumanName begins one."""
    contacts: list[dict[str, list[str]]] = []
    for parent in _parse(path).iter():
        contact: dict[str, list[str]] = {}
        for element in parent:
            if (part := CONTACT_TAGS.get(_tag(element))) and _text(element):
                if not contact or (part == "name" and "name" in contact):
                    contacts.append(contact := {})
                contact.setdefault(part, []).append(_text(element))
    return contacts


def _parse(path: Path) -> Element:
    try:
        return ElementTree.fromstring(path.read_bytes())
    except ElementTree.ParseError as error:
        raise InputError(f"{path.name}, line {error.position[0]}: {str(error).partition(':')[0]}.") from None
    except DefusedXmlException:
        raise InputError(f"{path.name} declares entities in its DOCTYPE, which are not read.") from None
    except (OSError, LookupError, ValueError) as error:
        raise InputError(f"{path.name} cannot be read: {error}.") from None


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def _text(element: Element) -> str:
    return tidy("".join(element.itertext()))


def _link(headline: Element) -> str:
    attributes = {name.lower(): tidy(value) for name, value in headline.attrib.items()}
    address = attributes.get("linkurl", "")
    safe = address.lower().startswith(("http://", "https://", "mailto:")) or ":" not in address
    return address if safe and attributes.get("islink", "true").lower() in ("true", "yes", "1") else ""
