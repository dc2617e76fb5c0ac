"""The script that `isolation` runs: it reads one file with a native library, and exits.

It imports nothing of mortalis, so that it starts in a few hundredths of a second. A pickled task
comes on standard input, and a pickled pair of an outcome and its content goes to standard output.
"""

import io
import math
import pickle
import sys
import unicodedata
from array import array
from typing import Any


class _PastLimit(Exception):
    """Its argument is the outcome: too_many_cells, too_many_rows or too_much_text."""


def read_workbook(data: bytes, sheet: str | None, most_cells: int, most_text: int) -> object:
    """The names of the sheets, and the numbered rows of `sheet`, or else of each visible one."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    found = [each for each in workbook.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    sheets = {}
    for each in found:
        if sheet is None and each.visible != SheetVisibleEnum.Visible:
            continue
        if sheet is not None and each.name.strip().casefold() != sheet.strip().casefold():
            continue
        cells = workbook.get_sheet_by_name(each.name)
        most_cells -= cells.height * cells.width
        if most_cells < 0:
            raise _PastLimit("too_many_cells")
        rows = []
        # iter_rows starts at the sheet's first row, but at the used range's first column.
        for number, row in enumerate(cells.iter_rows() if cells.height else (), 1):
            if row.count("") < len(row):
                most_text -= sum(len(cell) for cell in row if isinstance(cell, str))
                if most_text < 0:
                    raise _PastLimit("too_much_text")
                rows.append((number, [_cell(value) for value in row]))
        sheets[each.name] = rows
    return [each.name for each in found], sheets


def read_dataset(
    data: bytes, format: str, wanted: set[str] | None, most_cells: int, most_rows: int
) -> object:
    """A Stata or SPSS file's variable names, and each wanted one's values, labels and codes."""
    import pyreadstat

    read: Any = pyreadstat.read_dta if format == "stata" else pyreadstat.read_sav
    _, about = read(io.BytesIO(data), metadataonly=True, output_format="dict")
    names = about.column_names
    kept = [name for name in names if wanted is None or _squeezed(name) in wanted]
    if (about.number_rows or 0) > most_rows:
        raise _PastLimit("too_many_rows")
    if wanted is None and (about.number_rows or 0) * len(kept) > most_cells:
        raise _PastLimit("too_many_cells")
    variables = {}
    if kept:
        columns, _ = read(
            io.BytesIO(data), usecols=kept, output_format="dict", row_limit=most_rows + 1
        )
        for name in kept:
            distinct: dict[object, int] = {}
            codes = array(
                "i",
                # NaN equals nothing, so each would count as a new value.
                (distinct.setdefault(v if v == v else None, len(distinct)) for v in columns[name]),
            )
            labels = about.variable_value_labels.get(name, {})
            variables[name] = (
                [_cell(value) for value in distinct],
                [_cell(labels.get(value, value)) for value in distinct],
                codes,
            )
    return names, variables


def _squeezed(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFD", name.casefold())))


def _cell(value: object) -> str | float:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value) if math.isfinite(value) else str(value)
    return "" if value is None else str(value).strip()


def _confine(memory: int) -> None:
    if sys.platform != "win32":
        import contextlib
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a core file would hold users' data
        with contextlib.suppress(ValueError, OSError):  # a lower limit is already in force
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))


def _main() -> None:
    reader, arguments, memory = pickle.load(sys.stdin.buffer)
    _confine(memory)
    try:
        answer = "read", {"workbook": read_workbook, "dataset": read_dataset}[reader](*arguments)  # type: ignore[operator]
    except _PastLimit as error:
        answer = str(error), None
    except ImportError:
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        answer = (
            {"PasswordError": "encrypted", "MemoryError": "out_of_memory"}.get(
                type(error).__name__, "damaged"
            ),
            None,
        )
    pickle.dump(answer, sys.stdout.buffer, protocol=pickle.HIGHEST_PROTOCOL)


if __name__ == "__main__":
    _main()
