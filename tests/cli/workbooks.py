"""Writes .xlsx and .ods workbooks for the tests. Run as a script, it renews the shipped ones.

A workbook is {sheet name: rows}. A cell is text, a number, None, UP or LEFT (covered by the merged
cell on that side), or Raw (the cell's XML itself).
"""

import csv
import io
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

CORPUS = Path(__file__).resolve().parents[2] / "corpus"
UP, LEFT = object(), object()
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006"
OASIS = "urn:oasis:names:tc:opendocument:xmlns"
ODS = "application/vnd.oasis.opendocument.spreadsheet"
# Style 1 is bold, 2 is struck through, and 3 shows the unit ms.
STYLES = f"""<styleSheet xmlns="{MAIN}">
<numFmts><numFmt numFmtId="164" formatCode="0.0&quot; ms&quot;"/></numFmts>
<fonts><font/><font><b/></font><font><strike/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill></fills><borders><border/></borders>
<cellStyleXfs><xf/></cellStyleXfs>
<cellXfs><xf/><xf fontId="1" applyFont="1"/><xf fontId="2"/><xf numFmtId="164"/></cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>"""


class Raw(str):
    __slots__ = ()


def archive(parts, compression=zipfile.ZIP_STORED):
    """The same bytes for the same parts, whatever the date."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as packed:
        for name, text in parts.items():
            packed.writestr(zipfile.ZipInfo(name), text, compression)
    return data.getvalue()


def spans(rows, r, c):
    """How many rows and columns the cell covers."""
    height = width = 1
    while r + height < len(rows) and rows[r + height][c : c + 1] == [UP]:
        height += 1
    while rows[r][c + width : c + width + 1] == [LEFT]:
        width += 1
    return height, width


def reference(r, c):
    return f"{chr(ord('A') + c)}{r + 1}"


def xlsx_sheet(rows, strings):
    lines, merges = [], []
    for r, row in enumerate(rows):
        cells, style = [], ' s="1"' if r == 0 else ""
        for c, cell in enumerate(row):
            if cell in (None, "", UP, LEFT):
                continue
            if isinstance(cell, Raw):
                cells.append(cell.replace("<c", f'<c r="{reference(r, c)}"', 1))
            elif isinstance(cell, str):
                index = strings.setdefault(cell, len(strings))
                cells.append(f'<c r="{reference(r, c)}" t="s"{style}><v>{index}</v></c>')
            else:
                cells.append(f'<c r="{reference(r, c)}"><v>{cell:.17g}</v></c>')
            height, width = spans(rows, r, c)
            if height * width > 1:
                last = reference(r + height - 1, c + width - 1)
                merges.append(f'<mergeCell ref="{reference(r, c)}:{last}"/>')
        lines.append(f'<row r="{r + 1}">{"".join(cells)}</row>')
    merged = f"<mergeCells>{''.join(merges)}</mergeCells>" if merges else ""
    columns = '<cols><col min="1" max="16" width="20" customWidth="1"/></cols>'
    data = f"<sheetData>{''.join(lines)}</sheetData>"
    return f'<worksheet xmlns="{MAIN}">{columns}{data}{merged}</worksheet>'


def relationships(targets):
    items = "".join(
        f'<Relationship Id="r{i}" Type="{OFFICE}/{kind}" Target="{target}"/>'
        for i, (target, kind) in enumerate(targets.items())
    )
    return f'<Relationships xmlns="{PACKAGE}/relationships">{items}</Relationships>'


def xlsx_parts(sheets):
    strings = {}
    parts = {f"s{i}.xml": xlsx_sheet(rows, strings) for i, rows in enumerate(sheets.values())}
    kinds = dict.fromkeys(parts, "worksheet")
    kinds |= {"strings.xml": "sharedStrings", "styles.xml": "styles"}
    items = "".join(f'<si><t xml:space="preserve">{escape(text)}</t></si>' for text in strings)
    listed = "".join(
        f'<sheet name={quoteattr(name)} sheetId="{i + 1}" r:id="r{i}"/>'
        for i, name in enumerate(sheets)
    )
    book = f'<workbook xmlns="{MAIN}" xmlns:r="{OFFICE}"><sheets>{listed}</sheets></workbook>'
    parts |= {"strings.xml": f'<sst xmlns="{MAIN}">{items}</sst>', "styles.xml": STYLES}
    parts |= {"workbook.xml": book, "_rels/workbook.xml.rels": relationships(kinds)}
    vendor = "application/vnd.openxmlformats"
    types = f'<Default Extension="rels" ContentType="{vendor}-package.relationships+xml"/>'
    for name, kind in (kinds | {"workbook.xml": "sheet.main"}).items():
        content = f"{vendor}-officedocument.spreadsheetml.{kind}+xml"
        types += f'<Override PartName="/xl/{name}" ContentType="{content}"/>'
    return {
        "[Content_Types].xml": f'<Types xmlns="{PACKAGE}/content-types">{types}</Types>',
        "_rels/.rels": relationships({"xl/workbook.xml": "officeDocument"}),
    } | {f"xl/{name}": text for name, text in parts.items()}


def xlsx(sheets, compression=zipfile.ZIP_STORED):
    return archive(xlsx_parts(sheets), compression)


def ods_cell(rows, r, c):
    cell = rows[r][c]
    if isinstance(cell, Raw):
        return cell
    if cell in (None, "", UP, LEFT):
        return "<t:covered-table-cell/>" if cell else "<t:table-cell/>"
    kind = '"string"' if isinstance(cell, str) else f'"float" o:value="{cell:.17g}"'
    height, width = spans(rows, r, c)
    span = f't:number-rows-spanned="{height}" t:number-columns-spanned="{width}"'
    lines = "".join(f"<x:p>{escape(line)}</x:p>" for line in str(cell).split("\n"))
    return f"<t:table-cell o:value-type={kind} {span}>{lines}</t:table-cell>"


def ods_content(sheets):
    rest = '<t:table-cell t:number-columns-repeated="1000"/>'
    tables = ""
    for name, rows in sheets.items():
        cells = (
            "".join(ods_cell(rows, r, c) for c in range(len(row))) for r, row in enumerate(rows)
        )
        lines = "".join(f"<t:table-row>{line}{rest}</t:table-row>" for line in cells)
        lines += f'<t:table-row t:number-rows-repeated="1000000">{rest}</t:table-row>'
        tables += f"<t:table t:name={quoteattr(name)}>{lines}</t:table>"
    prefixes = {"office": "office", "o": "office", "t": "table", "x": "text"}
    spaces = " ".join(f'xmlns:{key}="{OASIS}:{name}:1.0"' for key, name in prefixes.items())
    body = f"<o:body><office:spreadsheet>{tables}</office:spreadsheet></o:body>"
    return f"<o:document-content {spaces}>{body}</o:document-content>"


def ods(sheets, compression=zipfile.ZIP_STORED):
    return archive({"mimetype": ODS, "content.xml": ods_content(sheets)}, compression)


def template():
    """The CSV templates, with a sheet of settings and one of nodes."""

    def sheet(name):
        rows = csv.reader((CORPUS / "templates" / name).read_text("utf-8").splitlines())
        return [[int(cell) if cell.isdigit() else cell for cell in row] for row in rows]

    links, messages = sheet("links.csv"), sheet("messages.csv")
    names = dict.fromkeys(name for row in links[1:] for name in row[:2])
    nodes = [[name, "switch" if name.startswith("SW") else "end system"] for name in names]
    links[0] += ["From port", "To port", "Network"]
    messages[0] += ["VL ID", "Class", "Network", "Max skew (us)", "Jitter (us)", "Priority"]
    abilities = ["Cut-through (bytes)", "Send together", "In order", "Table entries", "Buffer"]
    return {
        "Settings": [
            ["Replace the rows of each sheet with your own. Columns may stay empty."],
            ["Switch delay", "2.4 us"],
        ],
        "Nodes": [["Name", "Type", "Delay (us)", *abilities], *nodes],
        "Links": links,
        "Messages": messages,
    }


def dual_plane():
    """Flight controls on two planes of two switches each, with TT and RC traffic."""
    ends = {"SW1": ["ADC", "IRS", "FCC"], "SW2": ["ACE", "DU", "REC"]}
    nodes = [[name, "end system", "yes", None, 256] for names in ends.values() for name in names]
    links = []
    for jack, plane in enumerate("AB", 1):
        for switch, names in ends.items():
            nodes.append([f"{switch}_{plane}", "switch", "yes", "yes", 1024, 65536])
            for port, name in enumerate(names, 1):
                links.append([name, f"J{jack}", f"{switch}_{plane}", port, 100, plane])
        links.append([f"SW1_{plane}", 8, f"SW2_{plane}", 8, 100, plane])
    flow = ["VL ID", "Name", "Source", "Destinations", "Network", "Payload (bytes)"]
    return {
        "Cover": [
            ["Flight control network: interface control document"],
            ["Integration cycle", "1 ms"],
            ["Switch delay", "2.4 us"],
            ["Sync window", "8 us"],
            ["Precision", "0.4 us"],
            ["Tick", "80 ns"],
        ],
        "Devices": [
            ["Name", "Type", "Send together", "In order", "Table entries", "Buffer (bytes)"],
            *nodes,
        ],
        "Wiring": [["From", "From port", "To", "To port", "Speed (Mbit/s)", "Network"], *links],
        "TT messages": [
            [*flow, "Period (ms)", "Max latency (us)", "Max skew (us)"],
            [101, "attitude", "IRS", "FCC", "A+B", 96, 1, 150, 10],
            [UP, UP, UP, "DU", UP, UP, UP, UP, UP],
            [102, "air_data", "ADC", "FCC", "A+B", 64, 2, 200, 10],
            [UP, UP, UP, "DU", UP, UP, UP, UP, UP],
            [103, "surface_command", "FCC", "ACE", "A+B", 46, 1, 100, 10],
            [104, "surface_position", "ACE", "FCC", "A+B", 46, 1, 100, 10],
            [105, "flight_mode", "FCC", "DU", "A+B", 120, 4],
            [UP, UP, UP, "REC", UP, UP, UP],
            [106, "actuator_health", "ACE", "REC", "A+B", 200, 4],
        ],
        "RC messages": [
            [*flow, "BAG (ms)", "Max latency (us)", "Priority"],
            [201, "crew_alerts", "FCC", "DU", "A+B", 200, 2, 1500, 1],
            [202, "flight_plan", "DU", "FCC", "A+B", 800, 8, 2000, 0],
            [203, "flight_log", "FCC", "REC", "A", 1400, 4, 4000, 0],
            [204, "maintenance", "ADC", "REC", "B", 600, 16, 4000, 0],
        ],
    }


SHIPPED = {"templates/network.xlsx": template, "examples/dual-plane.xlsx": dual_plane}

if __name__ == "__main__":
    for path, make in SHIPPED.items():
        (CORPUS / path).write_bytes(xlsx(make()))
