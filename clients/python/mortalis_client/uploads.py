"""Files and DataFrames as a multipart form."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from urllib3 import encode_multipart_formdata

from mortalis_client.encoding import is_pandas, plain, to_json
from mortalis_client.transport import Request

if TYPE_CHECKING:
    import pandas

Table: TypeAlias = "str | PathLike[str] | bytes | IO[Any] | pandas.DataFrame | pandas.Series[Any]"


def form_request(path: str, tables: Mapping[str, Table], fields: Mapping[str, object]) -> Request:
    """A form of these tables, and of those fields that are not `None`: text as it is, else JSON."""
    form: dict[str, Any] = {name: _file(name, table) for name, table in tables.items()}
    for name, value in fields.items():
        if value is not None:
            form[name] = value if isinstance(value, str) else to_json(plain(value, name))
    return Request(path, *encode_multipart_formdata(form))


def _file(field: str, table: Any) -> tuple[str, bytes]:
    """A table's file name and bytes."""
    if is_pandas(table, "DataFrame", "Series"):
        return f"{field}.csv", _csv(field, table)
    if isinstance(table, str | PathLike):
        return Path(table).name, Path(table).expanduser().read_bytes()
    if isinstance(table, bytes | bytearray | memoryview):
        return field, bytes(table)
    if hasattr(table, "read"):
        name, content = getattr(table, "name", None), table.read()
        name = Path(name).name if isinstance(name, str) else field
        return name, content.encode() if isinstance(content, str) else content
    raise TypeError(
        f"{field} is a {type(table).__name__}, but must be a path, bytes, an open file or a "
        "DataFrame."
    )


def _csv(field: str, table: Any) -> bytes:
    """Every digit is kept. A named index is data, and an unnamed one only numbers the rows."""
    frame = table.to_frame(table.name or field) if is_pandas(table, "Series") else table
    named = [name for name in frame.index.names if name is not None and name not in frame.columns]
    frame = frame.reset_index(named) if named else frame.copy(deep=False)
    for place, (name, column) in enumerate(list(frame.items())):
        if is_pandas(getattr(column.dtype, "categories", column).dtype, "IntervalDtype"):
            frame.isetitem(place, plain(column, str(name)))
    text: str = frame.to_csv(index=False, lineterminator="\n")
    return text.encode()
