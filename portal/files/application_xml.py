"""The stored copy of an application, which is also mailed to the registry."""

from collections.abc import Mapping
from typing import Any
from xml.etree import ElementTree


def application_xml(heading: Mapping[str, str], answers: Mapping[str, Mapping[str, Any]]) -> bytes:
    root = ElementTree.Element("application", dict(heading))
    for key, values in answers.items():
        name, _, number = key.partition("-")
        _fill(ElementTree.SubElement(root, name, {"number": number} if number else {}), values)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)


def _fill(element: ElementTree.Element, value: Any) -> None:
    if isinstance(value, Mapping):
        for name, part in value.items():
            _fill(ElementTree.SubElement(element, name), part)
    elif isinstance(value, list | tuple):
        for part in value:
            _fill(ElementTree.SubElement(element, "item"), part)
    elif value is not None:
        element.text = str(value).lower() if isinstance(value, bool) else str(value)
