"""Excel workbooks. A worksheet is read as the CSV file that it shows."""

import csv
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from io import BytesIO, StringIO
from typing import TYPE_CHECKING
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from xos_auction.core.errors import InputError, LimitError, quoted
from xos_auction.formats.layouts import Layout, Reading
from xos_auction.formats.limits import (
    MAX_FILE_BYTES,
    MAX_UNPACKED_BYTES,
    check_cells,
    check_entries,
)
from xos_auction.formats.places import at
from xos_auction.formats.sheets.header import find_header, missing_header
from xos_auction.formats.sheets.recognition import read_sheet
from xos_auction.formats.sheets.rows import grid_of
from xos_auction.formats.sheets.shown_numbers import shown
from xos_auction.formats.wording import the

if TYPE_CHECKING:
    from openpyxl import Workbook


def read_workbook(data: bytes, layout: Layout | None) -> Reading:
    """The first visible worksheet that has a header."""
    with _as_refusal():
        values, formulas = _open(_unpacked(data))
        titles = [sheet.title for sheet in values.worksheets if sheet.sheet_state == "visible"]
    allowance = _Allowance()
    for title in titles:
        with at(f"sheet {quoted(title)}"):
            with _as_refusal():
                text, notes = _as_csv(values, formulas, title, allowance)
            if header := find_header(text):
                grid = replace(grid_of(text, header, "row"), has_first_release_header=False)
                reading = read_sheet(grid, layout)
                others = [other for other in values.sheetnames if other != title]
                left_out = (*reading.left_out, *([the("sheet", others)] if others else []))
                return replace(reading, left_out=left_out, notes=(*reading.notes, *notes))
    raise missing_header()


@contextmanager
def _as_refusal() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # They are about styles and drawings.
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl and zipfile have no one class for a damaged file.
        raise InputError(
            f"it is a damaged workbook, or another kind of archive ({quoted(str(error))}); "
            "save it as .xlsx or CSV"
        ) from None


def _unpacked(data: bytes) -> BytesIO:
    """The archive without compression. No part is read past the size that it declares."""
    copy = BytesIO()
    with ZipFile(BytesIO(data)) as archive, ZipFile(copy, "w") as plain:
        parts = archive.infolist()
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError(
                "this zip archive is no .xlsx workbook; unpack it, or save it as .xlsx"
            )
        if sum(part.file_size for part in parts) > MAX_UNPACKED_BYTES:
            raise LimitError(
                f"it unpacks to more than {MAX_UNPACKED_BYTES:,} bytes; save the sheet as CSV"
            )
        for part in parts:
            if part.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
                raise InputError("it is not compressed as a workbook is; save it again as .xlsx")
            with archive.open(part) as content:
                plain.writestr(part.filename, content.read(part.file_size))
    return copy


def _open(archive: BytesIO) -> "tuple[Workbook, Workbook]":
    """With the results of its formulas, and with the formulas. Nothing is calculated."""
    from openpyxl import load_workbook

    values = load_workbook(archive, read_only=True, data_only=True, keep_links=False)
    return values, load_workbook(archive, read_only=True, keep_links=False)


class _Allowance:
    """For all sheets together: a few bytes can name a far cell, or repeat a long text."""

    def __init__(self) -> None:
        self._rows = self._cells = self._characters = 0

    def spend(self, cells: list[str]) -> None:
        self._rows += 1
        self._cells += len(cells)
        self._characters += sum(map(len, cells))
        check_entries(self._rows)
        check_cells(self._cells)
        if self._characters > MAX_FILE_BYTES:
            raise LimitError(f"more than {MAX_FILE_BYTES:,} characters; split the market")


def _as_csv(
    values: "Workbook", formulas: "Workbook", title: str, allowance: _Allowance
) -> tuple[str, list[str]]:
    """A line for each row, and a note if a number is shown shorter than it is stored."""
    sheets = values[title], formulas[title]
    for sheet in sheets:
        sheet.reset_dimensions()  # Some programs write a wrong size.
    rows: list[list[str]] = []
    notes: list[str] = []
    for cells, sources in zip(sheets[0].rows, sheets[1].iter_rows(values_only=True), strict=True):
        row = [""] * len(cells)
        for column, (cell, source) in enumerate(zip(cells, sources, strict=True)):
            if cell.value is not None:
                row[column], stored = shown(cell.value, cell.number_format)
                if stored and not notes:
                    notes.append(
                        f"Numbers are read as the sheet shows them: cell {cell.coordinate} holds "
                        f"{stored}, and shows {row[column]}."
                    )
            elif source not in (None, "") and cell.data_type == "n":
                raise InputError(
                    f"cell {cell.coordinate}: the result of its formula is not saved; open the "
                    "workbook in a spreadsheet program, and save it again"
                )
        allowance.spend(row)
        rows.append(row if any(row) else [])
    width = max(map(len, rows), default=0)
    check_cells(width * sum(map(bool, rows)))
    text = StringIO()
    padded = (row and row + [""] * (width - len(row)) for row in rows)
    csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_MINIMAL).writerows(padded)
    return text.getvalue(), notes
