"""Write one sheet in each format of workbook, with other people's libraries."""

from typing import NamedTuple

import xlsxwriter
import xlwt
from odf import number, style, table, text
from odf.opendocument import OpenDocumentSpreadsheet


class Shown(NamedTuple):
    """A number that is shown in thousands (if `scaled`), with a unit."""

    value: str | float
    unit: str
    scaled: bool = False

    @property
    def code(self):
        return f'0.0{"," * self.scaled} "{self.unit}"'


class Timed(NamedTuple):
    """A number of days that is shown as a date, a clock or a duration."""

    value: float
    code: str


class Merged(NamedTuple):
    value: str | float
    rows: int = 1
    columns: int = 1


def _cells(rows):
    for row, cells in enumerate(rows):
        yield from ((row, column, cell) for column, cell in enumerate(cells) if cell != "")


def write_xlsx(path, rows, far_style):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Data")
        for row, column, cell in _cells(rows):
            if isinstance(cell, Merged):
                last = row + cell.rows - 1, column + cell.columns - 1
                sheet.merge_range(row, column, *last, cell.value)
            elif isinstance(cell, Shown | Timed):
                sheet.write(row, column, cell.value, book.add_format({"num_format": cell.code}))
            else:
                sheet.write(row, column, cell)
        if far_style:
            sheet.write_blank(1_000_000, 16_000, None, book.add_format({"bold": True}))


def write_xls(path, rows, far_style):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for row, column, cell in _cells(rows):
        if isinstance(cell, Merged):
            sheet.write_merge(
                row, row + cell.rows - 1, column, column + cell.columns - 1, cell.value
            )
        elif isinstance(cell, Shown | Timed):
            sheet.write(row, column, cell.value, xlwt.easyxf(num_format_str=cell.code))
        else:
            sheet.write(row, column, xlwt.Formula(cell[1:]) if str(cell)[0] == "=" else cell)
    if far_style:
        sheet.write(65_000, 250, None, xlwt.easyxf("font: bold on"))
    book.save(path)


def write_ods(path, rows, far_style):
    book, sheet = OpenDocumentSpreadsheet(), table.Table(name="Data")
    book.spreadsheet.addElement(sheet)
    for at, cells in enumerate(rows):
        sheet.addElement(row := table.TableRow())
        for column, cell in enumerate(cells):
            row.addElement(_ods_cell(book, f"s{at}-{column}", cell))
    if far_style:
        sheet.addElement(gap := table.TableRow(numberrowsrepeated=1_000_000))
        gap.addElement(table.TableCell(numbercolumnsrepeated=16_000))
        sheet.addElement(last := table.TableRow())
        last.addElement(table.TableCell(numbercolumnsrepeated=16_000, stylename="bold"))
    book.save(path)


def _ods_cell(book, name, cell):
    more = {}
    if isinstance(cell, Timed):
        minutes, seconds = divmod(round(cell.value * 86_400, 3), 60)
        duration = f"PT{minutes // 60:02.0f}H{minutes % 60:02.0f}M{seconds:06.3f}S"
        return table.TableCell(valuetype="time", timevalue=duration)
    if isinstance(cell, Merged):
        cell, more = (
            cell.value,
            {"numberrowsspanned": cell.rows, "numbercolumnsspanned": cell.columns},
        )
    elif isinstance(cell, Shown):
        book.styles.addElement(digits := number.NumberStyle(name=f"n{name}"))
        digits.addElement(number.Number(displayfactor=1000**cell.scaled))
        digits.addElement(number.Text(text=f" {cell.unit}"))
        own = style.Style(name=name, family="table-cell", datastylename=f"n{name}")
        book.automaticstyles.addElement(own)
        cell, more = cell.value, {"stylename": name}
    if not isinstance(cell, str):
        return table.TableCell(valuetype="float", value=cell, **more)
    if cell.startswith("="):
        return table.TableCell(valuetype="float", value=0, formula=f"of:{cell}")
    element = table.TableCell(**more, **({"valuetype": "string"} if cell else {}))
    if cell:
        element.addElement(text.P(text=cell))
    return element


WRITERS = {"xlsx": write_xlsx, "xls": write_xls, "ods": write_ods}


def write(path, rows, far_style=False):
    WRITERS[path.suffix[1:]](str(path), rows, far_style)
    return path
