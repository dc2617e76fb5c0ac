"""The answers of a batch."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

from mortalis_client import display, saving
from mortalis_client.answer import Answer, check_table
from mortalis_client.frames import data_frame
from mortalis_client.saving import FilePath, Origin, Plot

if TYPE_CHECKING:
    import pandas

Columns = dict[str, list[Any]]


class BatchAnswer(Sequence[Answer]):
    """An `Answer` for each item, in order. `answers[0]` is the first; `answers["Kandy"]` is by id.

    An item that failed is there too, with its `error`.
    """

    def __init__(self, answers: Iterable[Answer], origin: Origin) -> None:
        self._answers, self._origin = tuple(answers), origin

    @cached_property
    def by_id(self) -> Mapping[Any, Answer]:
        """The answers by id, which also serves where the ids are numbers."""
        for name, count in Counter(answer.id for answer in self._answers).most_common(1):
            if count > 1:
                raise ValueError(f"{count} items have the id {name!r}. Give each its own.")
        return {answer.id: answer for answer in self._answers}

    @property
    def failed(self) -> list[Answer]:
        """The items that have an `error`."""
        return [answer for answer in self._answers if answer.error]

    def to_pandas(self, name: str = "summary") -> "pandas.DataFrame":
        """The summaries with a row for each item, or one table of all the items, stacked.

        Each row starts with `id` and the `by` columns, and ends with `warnings` (codes) and
        `error`. An item that failed, or lacks the table, has one row.
        """
        if len(self.failed) < len(self):
            check_table(name, dict.fromkeys(table for each in self for table in each.tables))
        return data_frame(self._stacked(name))

    def to_dict(self) -> dict[str, Any]:
        """The answers in the shape of the service's JSON."""
        return {"results": [answer.to_dict() for answer in self]}

    def plot(self) -> Plot:
        """The items' headline figures in one plot, which the service draws."""
        return Plot(self._origin.render("svg").decode())

    def save(self, path: FilePath, *, table: str | None = None) -> None:
        """Write a .csv, .xlsx, .html, .svg or .json file, as the path's extension says.

        A CSV file holds the method's main table, or `table`, which may be `"summary"`.
        """
        saving.save(path, table, self.to_dict(), self._origin)

    @overload
    def __getitem__(self, key: int | str) -> Answer: ...
    @overload
    def __getitem__(self, key: slice) -> Sequence[Answer]: ...
    def __getitem__(self, key: int | str | slice) -> Answer | Sequence[Answer]:
        if not isinstance(key, str):
            return self._answers[key]
        if key not in self.by_id:
            some = ", ".join(repr(answer.id) for answer in self._answers[:3])
            raise KeyError(f"No item has the id {key!r}. The first ids are: {some}.")
        return self.by_id[key]

    def __contains__(self, value: object) -> bool:
        return value in (self.by_id if isinstance(value, str | int) else self._answers)

    def __len__(self) -> int:
        return len(self._answers)

    def __repr__(self) -> str:
        return display.as_text(self._blocks())

    def _repr_html_(self) -> str:
        return display.as_html(self._blocks())

    def _blocks(self) -> list[display.Block]:
        columns = self._stacked("summary", labelled=False)
        del columns["error"]
        if not any(columns["warnings"]):
            del columns["warnings"]
        failed = self.failed
        title = f"{len(self):,} item{'s' * (len(self) != 1)}, {len(failed):,} failed"
        errors = (f"{answer.id} failed: {answer.error}" for answer in failed[:5])
        return [display.grid(title, columns), *errors]

    def _stacked(self, name: str, labelled: bool = True) -> Columns:
        tables = [_table(answer, name) for answer in self]
        own = dict.fromkeys(column for table in tables for column in table)
        labels = dict.fromkeys(label for answer in self for label in answer.labels if labelled)
        counts = [max(map(len, table.values()), default=1) for table in tables]

        def repeated(values: Iterable[Any]) -> list[Any]:
            return [value for value, n in zip(values, counts, strict=True) for _ in range(n)]

        columns = {"id": repeated(answer.id for answer in self)}
        for label in labels:
            taken = label in own or label in ("id", "warnings", "error")
            values = repeated(answer.labels.get(label) for answer in self)
            columns[f"by_{label}" if taken else label] = values
        for column in own:
            pieces = (t.get(column, [None] * n) for t, n in zip(tables, counts, strict=True))
            columns[column] = [value for piece in pieces for value in piece]
        return columns | {
            "warnings": repeated(_codes(answer) for answer in self),
            "error": repeated(answer.error and str(answer.error) for answer in self),
        }


def _table(answer: Answer, name: str) -> Columns:
    if name == "summary":
        return {figure: [value] for figure, value in answer.summary.items()}
    return answer.tables.get(name, {})


def _codes(answer: Answer) -> str:
    return " ".join(dict.fromkeys(warning["code"] for warning in answer.warnings))
