"""News as an Atom feed (RFC 4287)."""

import uuid
from collections.abc import Sequence
from datetime import datetime, time
from urllib.parse import urljoin
from xml.etree.ElementTree import Element, SubElement, tostring

from portal.clock import GEORGIA
from portal.files.content import Story


def atom(stories: Sequence[Story], *, title: str, author: str, page: str, edited_at: datetime) -> bytes:
    """The feed is at `page` + ".atom". A story with no date takes the time that the news was last edited."""
    feed = Element("feed", xmlns="http://www.w3.org/2005/Atom")
    _describe(feed, page, title, edited_at, page)
    SubElement(feed, "link", rel="self", href=f"{page}.atom")
    SubElement(SubElement(feed, "author"), "name").text = author
    for story in stories:
        entry = SubElement(feed, "entry")
        identity = uuid.uuid5(uuid.NAMESPACE_URL, f"{page} {story.dateline} {story.headline}").urn
        updated = datetime.combine(story.day, time(12), GEORGIA) if story.day else edited_at
        _describe(entry, identity, story.headline, updated, urljoin(page, story.link))
        SubElement(entry, "content").text = "\n\n".join(story.paragraphs)
    return tostring(feed, "utf-8", xml_declaration=True)


def _describe(element: Element, identity: str, title: str, updated: datetime, address: str) -> None:
    for tag, text in (("id", identity), ("title", title), ("updated", updated.isoformat(timespec="seconds"))):
        SubElement(element, tag).text = text
    SubElement(element, "link", href=address)
