"""A batch's items, encoded once and cut into parts that a service will take."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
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


def read_items(items: Items, defaults: Collection[str]) -> list[Item]:
    """The items of a list of requests, or of a mapping from ids to requests."""
    if is_pandas(items, "DataFrame") or isinstance(items, str):
        raise TypeError(
            "items must be dicts of fields. To run each group of a table, use "
            'Client.upload(path, table, by="..."); for each row, give frame.to_dict("records").'
        )
    pairs = items.items() if isinstance(items, Mapping) else enumerate(items, 1)
    return [_item(place, key, fields, defaults) for place, (key, fields) in enumerate(pairs)]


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


def _item(place: int, key: object, fields: object, defaults: Collection[str]) -> Item:
    if not isinstance(fields, Mapping):
        raise TypeError(
            f"Item {key!r} is a {type(fields).__name__}, but must be a dict of the method's fields."
        )
    request = plain_fields(fields)
    request["id"] = _id(request.get("id", key), place)
    for name in defaults:
        # A null sets a default aside, which None may ask for but NaN must not. In a list of one,
        # a null is refused as missing.
        if name in fields and request.get(name) is None:
            request[name] = None if fields[name] is None else [None]
    return Item(place, request["id"], to_json(request))


def _id(given: object, place: int) -> str | int:
    name = plain(given, "id")
    # The keys of a groupby on several columns are named as the service names a file's groups.
    if isinstance(name, list):
        return "/".join(map(str, name))
    if isinstance(name, float) and name.is_integer():
        return int(name)
    if isinstance(name, bool) or not isinstance(name, str | int):
        raise ValueError(f"The id of item {place + 1} is {name!r}. Give text or a whole number.")
    return name
