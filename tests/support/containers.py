"""The bytes of binary formats, made as their specifications say."""

import io
import zipfile
from xml.sax.saxutils import escape

import pyarrow as pa
import pyarrow.parquet as pq

_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def zstd(content):
    return pa.compress(content, "zstd", asbytes=True)


def parquet(table, **options):
    content = io.BytesIO()
    pq.write_table(pa.table(table), content, **options)
    return content.getvalue()


def excel_parts(sheets, strings=""):
    """`sheets` has the XML of each one's rows. A name that starts with a dot is hidden."""
    links = f'<Relationship Id="s" Type="{_RELATION}/sharedStrings" Target="/xl/strings.xml"/>'
    parts, listed = {"xl/strings.xml": f"<sst>{strings}</sst>"}, ""
    for n, (name, rows) in enumerate(sheets.items()):
        links += f'<Relationship Id="r{n}" Type="{_RELATION}/worksheet" Target="sheets/{n}.xml"/>'
        state = "hidden" if name.startswith(".") else "visible"
        listed += f'<sheet name="{name}" state="{state}" r:id="r{n}"/>'
        parts[f"xl/sheets/{n}.xml"] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    return parts | {
        "xl/workbook.xml": f"<workbook><sheets>{listed}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": f"<Relationships>{links}</Relationships>",
    }


def excel_rows(rows):
    cell = '<c t="inlineStr"><is><t>{}</t></is></c>'.format
    return "".join(f"<row>{''.join(cell(escape(text)) for text in row)}</row>" for row in rows)


def excel(**sheets):
    return zipped(excel_parts({name: excel_rows(rows) for name, rows in sheets.items()}))


def open_document_parts(rows):
    return {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "content.xml": f'<o:body><table:table table:name="One">{rows}</table:table></o:body>',
    }


def open_document_rows(rows):
    cell = "<table:table-cell><text:p>{}</text:p></table:table-cell>".format
    cells = ("".join(cell(escape(text)) for text in row) for row in rows)
    return "".join(f"<table:table-row>{each}</table:table-row>" for each in cells)
