"""Plain XLSX workbooks, written directly: a general library needs a minute for the largest exports."""

import re
import tempfile
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from io import TextIOWrapper
from xml.sax.saxutils import escape, quoteattr

from portal.files.tables.columns import letter

Value = str | int | Decimal | date | None
Rows = Iterable[Sequence[Value]]

_CHUNK = 64_000
_SPREADSHEET_DIGITS = 15
_LONGEST_TEXT = 32_767
_DAY_ZERO, _FIRST_RELIABLE_DAY = date(1899, 12, 30), date(1900, 3, 1)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# A spreadsheet reads _x0041_ as a letter A unless its first underscore is escaped.
_LIKE_AN_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")

_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_LINKS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_BOLD, _DATE = ' s="1"', ' s="2"'
_STYLES = f"""<styleSheet {_MAIN}>
<fonts count="2">
<font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font>
</fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3">
<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>
<xf numFmtId="14" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>"""
_FROZEN_HEADINGS = (
    '<sheetViews><sheetView workbookViewId="0">'
    '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
)


def xlsx_chunks(sheets: Mapping[str, tuple[Sequence[str], Rows]]) -> Iterator[bytes]:
    """Title → (headings, rows). Rows go to disk as they come, which keeps the zip of the plainest kind."""
    with tempfile.TemporaryFile() as file:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, xml in _package(list(sheets)).items():
                archive.writestr(name, _XML + xml)
            for number, (headings, rows) in enumerate(sheets.values(), 1):
                with TextIOWrapper(
                    archive.open(f"xl/worksheets/sheet{number}.xml", "w"), "utf-8", newline=""
                ) as sheet:
                    sheet.writelines(_sheet(headings, rows))
        file.seek(0)
        yield from iter(lambda: file.read(_CHUNK), b"")


def _package(titles: list[str]) -> dict[str, str]:
    parts = {f"worksheets/sheet{number}.xml": "worksheet" for number in range(1, len(titles) + 1)}
    parts["styles.xml"] = "styles"
    kinds = "".join(
        f'<Override PartName="/xl/{path}" '
        f'ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"/>'
        for path, kind in {"workbook.xml": "sheet.main", **parts}.items()
    )
    names = [quoteattr(re.sub(r"[\\/*?:\[\]]", " ", title)[:31]) for title in titles]
    tabs = "".join(f'<sheet name={name} sheetId="{n}" r:id="rId{n}"/>' for n, name in enumerate(names, 1))
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{kinds}</Types>',
        "_rels/.rels": _relationships({"xl/workbook.xml": "officeDocument"}),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_LINKS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{tabs}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relationships(parts),
        "xl/styles.xml": _STYLES,
    }


def _relationships(parts: Mapping[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_LINKS}/{kind}" Target="{path}"/>'
        for number, (path, kind) in enumerate(parts.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _sheet(headings: Sequence[str], rows: Rows) -> Iterator[str]:
    letters = [letter(position) for position in range(len(headings))]
    widths = "".join(
        f'<col min="{number}" max="{number}" width="{min(max(len(heading) + 3, 14), 45)}" customWidth="1"/>'
        for number, heading in enumerate(headings, 1)
    )
    top = "".join(
        f'<c r="{name}1"{_BOLD}{_text(heading)}</c>' for name, heading in zip(letters, headings, strict=True)
    )
    yield f'{_XML}<worksheet {_MAIN}>{_FROZEN_HEADINGS}<cols>{widths}</cols><sheetData><row r="1">{top}</row>'
    for line, row in enumerate(rows, 2):
        cells = (
            f'<c r="{letters[position]}{line}"{_content(value)}</c>'
            for position, value in enumerate(row)
            if value is not None and value != ""
        )
        yield f'<row r="{line}">{"".join(cells)}</row>'
    yield "</sheetData></worksheet>"


def _content(value: str | int | Decimal | date) -> str:
    """A time with its zone, and a number too long for a spreadsheet, are text so that they stay whole."""
    if isinstance(value, str):
        return _text(value)
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v>'
    if isinstance(value, date):
        if isinstance(value, datetime) or value < _FIRST_RELIABLE_DAY:
            return _text(value.isoformat())
        return f"{_DATE}><v>{(value - _DAY_ZERO).days}</v>"
    figure = f"{value:f}" if isinstance(value, Decimal) else str(value)
    return (
        _text(figure)
        if len(figure.replace(".", "").strip("-0")) > _SPREADSHEET_DIGITS
        else f"><v>{figure}</v>"
    )


def _text(text: str) -> str:
    safe = _LIKE_AN_ESCAPE.sub("_x005F_", escape(_NOT_IN_XML.sub(" ", text[:_LONGEST_TEXT])))
    return f' t="inlineStr"><is><t xml:space="preserve">{safe}</t></is>'
