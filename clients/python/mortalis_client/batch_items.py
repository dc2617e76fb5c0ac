"""A batch's items, encoded once and cut into parts that a service will take."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from mortalis_client.encoding import is_pandas, plain, plain_fields, to_json

Items: TypeAlias = Iterable[Mapping[str, Any]] | Mapping[Any, Mapping[str, Any]]

# Far inside the service's limits, so that a part is quick and a retry costs little.
_MOST_ITEMS, _MOST_BYTES = 500, 2**21
_FEWEST_ITEMS, _PARTS_PER_WORKER = 10, 4


@dataclass(frozen=True)
class Item:
    """One request. `place` is its position in the batch, and `body` its JSON."""

    place: int
    id: str | int
    body: bytes = field(repr=False)


Part: TypeAlias = Sequence[Item]


def read_items(items: Items) -> list[Item]:
    """The items of a list of requests, or of a mapping from ids to requests."""
    if is_pandas(items, "DataFrame") or isinstance(items, str):
        raise TypeError(
            "items must be dicts of fields. To run each group of a table, use "
            'Client.upload(path, table, by="..."); for each row, give frame.to_dict("records").'
        )
    pairs = items.items() if isinstance(items, Mapping) else enumerate(items)
    read = [_item(place, key, fields) for place, (key, fields) in enumerate(pairs)]
    for name, count in Counter(item.id for item in read).most_common(1):
        if count > 1:
            raise ValueError(f"{count} items have the id {name!r}. Give each its own.")
    return read


def cut(items: Part, shared_bytes: int, workers: int) -> Iterator[Part]:
    """Parts small enough to keep every worker busy. The service counts defaults once per item."""
    even = math.ceil(len(items) / (workers * _PARTS_PER_WORKER))
    most = min(max(even, _FEWEST_ITEMS), _MOST_ITEMS)
    part: list[Item] = []
    size = 0
    for item in items:
        weight = len(item.body) + shared_bytes
        if part and (len(part) == most or size + weight > _MOST_BYTES):
            yield part
            part, size = [], 0
        part.append(item)
        size += weight
    if part:
        yield part


def _item(place: int, key: object, fields: object) -> Item:
    if not isinstance(fields, Mapping):
        raise TypeError(
            f"Item {key!r} is a {type(fields).__name__}, but must be a dict of the method's fields."
        )
    request = plain_fields(fields)
    name = request.get("id", key)
    # The keys of a groupby on several columns are named as the service names a file's groups.
    several = isinstance(name, tuple | list)
    name = "/".join(map(str, plain(name, "id"))) if several else plain(name, "id")
    if isinstance(name, float) and name.is_integer():
        name = int(name)
    if type(name) not in (str, int):
        raise ValueError(f"The id of item {place} is {name!r}. Give text or a whole number.")
    return Item(place, name, to_json(request | {"id": name}))
