"""KML, as Google Earth and phone mapping apps write it."""

import re
from collections.abc import Callable
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import create_parser

from portal.errors import InputError
from portal.files.maps.outlines import Coordinates, Layer, Outline, VertexCount, name_among, ring

DEEPEST = 100
TAGS_A_VERTEX = 4
CHUNK = 65_536


def read_kml(text: str, vertices: VertexCount) -> Layer:
    """Namespaces are ignored, because common exporters use prefixes that they never declare."""
    if text.count("<") > TAGS_A_VERTEX * vertices.limit + 1000:
        raise InputError("The KML file has too many parts to read. Export only your own land.")
    parser = create_parser()
    reader = _Reader(vertices, parser.getLineNumber)
    parser.setContentHandler(reader)
    try:
        for start in range(text.index("<"), len(text), CHUNK):
            parser.feed(text[start : start + CHUNK])
        parser.close()
    except DefusedXmlException:
        raise InputError("The KML file declares XML entities, which are not accepted.") from None
    except SAXParseException as error:
        line = error.getLineNumber()
        raise InputError(f"The KML file is damaged at line {line}: {error.getMessage()}.") from None
    if reader.linked and not reader.layer.outlines:
        raise InputError(
            "The KML file only links to a map that is kept elsewhere. Export it again with the shapes in it."
        )
    return reader.layer


class _Reader(ContentHandler):
    def __init__(self, vertices: VertexCount, line: Callable[[], int | None]) -> None:
        super().__init__()
        self.line = line
        self.layer = Layer()
        self.linked = False
        self.vertices = vertices
        self.open: list[str] = []
        self.text: list[str] = []
        self.commas = 0
        self.field = ""
        self.attributes: dict[str, str] = {}
        self.rings: list[Coordinates] = []
        self.polygons: list[list[Coordinates]] = []

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        tag = name.rpartition(":")[2]
        self.open.append(tag)
        if len(self.open) > DEEPEST:
            raise InputError(f"The KML file nests more than {DEEPEST} levels deep.")
        self.text, self.commas = [], 0
        self.linked |= tag == "NetworkLink"
        self.layer.lines += tag in ("LineString", "Track")
        self.layer.points += tag == "Point"
        if tag in ("Data", "SimpleData"):
            self.field = attrs.get("name", "")
        elif tag == "Placemark":
            self.attributes = {}

    def characters(self, content: str) -> None:
        if self.open[-1] == "coordinates":
            self.commas += content.count(",")
            self.vertices.expect(self.commas // 2)
        if self.open[-1] in ("coordinates", "name", "value", "SimpleData"):
            self.text.append(content)

    def endElement(self, name: str) -> None:
        tag, text = self.open.pop(), "".join(self.text)
        self.text = []
        if tag == "coordinates":
            self._add_ring(text)
        elif tag == "name" and self.open[-1:] == ["Placemark"]:
            self.attributes["name"] = text
        elif tag in ("value", "SimpleData"):
            self.attributes.setdefault(self.field, text)
        elif tag == "Polygon":
            self.polygons.append(self.rings)
            self.rings = []
        elif self.polygons and (tag == "Placemark" or not self.open):
            self.layer.outlines.append(Outline(name_among(self.attributes), self.polygons))
            self.polygons = []

    def _add_ring(self, text: str) -> None:
        tuples = re.sub(r" ?, ?", ",", " ".join(text.split())).split()
        self.vertices.add(len(tuples))
        if "Polygon" not in self.open:
            self.layer.lines += self.open[-1:] == ["LinearRing"]
            return
        try:
            points = [[float(part) for part in each.rstrip(",").split(",")] for each in tuples]
            if any(len(point) > 3 for point in points):
                raise ValueError("points run together")
            self.rings.insert(0 if "outerBoundaryIs" in self.open else len(self.rings), ring(points))
        except (ValueError, IndexError):
            raise InputError(
                f"The coordinates that end at line {self.line()} of the KML are not longitude,latitude pairs."
            ) from None
