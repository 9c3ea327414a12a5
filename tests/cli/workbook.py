"""Writes small xlsx files straight from ECMA-376, so that no library shares a fault with ours."""

import io
import zipfile
from datetime import datetime, time, timedelta
from typing import NamedTuple, Sequence
from xml.sax.saxutils import escape, quoteattr

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
STYLES = (f'<styleSheet {MAIN}><numFmts><numFmt numFmtId="164" formatCode="[h]:mm;;??"/>'
          '<numFmt numFmtId="165" formatCode="000"/>'
          '<numFmt numFmtId="166" formatCode="0.0&quot; days&quot;;[Red]0"/></numFmts>'
          '<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>'
          + "".join(f'<xf numFmtId="{code}"/>' for code in (0, 22, 20, 164, 165, 166))
          + "</cellXfs></styleSheet>")
PADDED, WITH_WORD = 4, 5


class Raw(NamedTuple):
    """A cell as its attributes and content."""
    attributes: str
    content: str


def zipped(members: dict[str, bytes], method: int = zipfile.ZIP_DEFLATED) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def stored(value: object, texts: dict[str, int], epoch: datetime) -> Raw:
    if isinstance(value, Raw):
        return value
    if isinstance(value, str):
        return Raw('t="s"', f"<v>{texts.setdefault(value, len(texts))}</v>")
    if isinstance(value, datetime):
        return Raw('s="1"', f"<v>{(value - epoch) / timedelta(days=1)!r}</v>")
    if isinstance(value, time):
        return Raw('s="2"', f"<v>{(value.hour * 60 + value.minute) / 1440!r}</v>")
    if isinstance(value, timedelta):
        return Raw('s="3"', f"<v>{value / timedelta(days=1)!r}</v>")
    return Raw("", f"<v>{value!r}</v>")


def workbook(sheets: dict[str, Sequence[Sequence[object]]], from_1904: bool = False,
             hidden: str = "", merged: str = "", is_stale: bool = False, home: str = "xl/") -> bytes:
    """None leaves a cell out, and an empty row the row."""
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    texts: dict[str, int] = {}
    parts = {"xl/styles.xml": STYLES}
    tabs = ""
    links = "".join(f'<Relationship Id="{part}" Type="{RELATIONS}/{part}" Target="/{home}{part}.xml"/>'
                    for part in ("styles", "sharedStrings"))
    for place, (name, rows) in enumerate(sheets.items()):
        path = f"worksheets/sheet{len(sheets) - place}.xml"
        state = "hidden" if name == hidden else "visible"
        tabs += f'<sheet name={quoteattr(name)} state="{state}" r:id="r{place}"/>'
        links += f'<Relationship Id="r{place}" Type="{RELATIONS}/worksheet" Target="{path}"/>'
        data = "".join(f'<row r="{line}">' + "".join(
            '<c r="{}{}" {}>{}</c>'.format(chr(65 + column), line, *stored(value, texts, epoch))
            for column, value in enumerate(row) if value is not None) + "</row>"
            for line, row in enumerate(rows, 1) if row)
        merges = f'<mergeCells><mergeCell ref="{merged}"/></mergeCells>' if merged else ""
        parts[f"xl/{path}"] = f"<worksheet {MAIN}><sheetData>{data}</sheetData>{merges}</worksheet>"
    parts["xl/sharedStrings.xml"] = f"<sst {MAIN}>" + "".join(
        f"<si><r><t>{escape(text[:1])}</t></r><r><t>{escape(text[1:])}</t></r>"
        "<rPh><t>aid</t></rPh></si>" for text in texts) + "</sst>"
    parts["xl/workbook.xml"] = (f'<workbook {MAIN} xmlns:r="{RELATIONS}"><workbookPr '
                                f'date1904="{int(from_1904)}"/><sheets>{tabs}</sheets>'
                                f'<calcPr fullCalcOnLoad="{int(is_stale)}"/></workbook>')
    parts["xl/_rels/workbook.xml.rels"] = f"<Relationships>{links}</Relationships>"
    parts["_rels/.rels"] = (f'<Relationships><Relationship Type="{RELATIONS}/officeDocument" '
                            f'Target="{home}workbook.xml"/></Relationships>')
    return zipped({name.replace("xl/", home): text.encode() for name, text in parts.items()})
