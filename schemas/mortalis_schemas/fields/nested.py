"""Fields that hold objects with fields of their own."""

from collections.abc import Mapping
from typing import Any

from marshmallow import ValidationError

from mortalis_schemas.fields.base import Documented, RequestSchema, as_bare, as_list

_MOST_PARTS = 1000


class Part(Documented):
    """One object, read as a dict."""

    kind = "object"

    def __init__(self, schema: RequestSchema, description: str, **details: Any) -> None:
        self.schema = schema
        super().__init__(description, **details)

    def shape(self) -> dict[str, object]:
        return {"type": "object"}

    def read(self, value: Any, request: Mapping[str, Any]) -> Any:
        return self.schema.load(as_bare(value))


class Parts(Part):
    """A list of objects, read as a list of dicts."""

    kind = "objects"

    def shape(self) -> dict[str, object]:
        return {"type": "array"}

    def read(self, value: Any, request: Mapping[str, Any]) -> Any:
        values = as_list(value)
        if not 1 <= len(values) <= _MOST_PARTS:
            raise ValidationError(f"{self.name} must list from 1 to {_MOST_PARTS:,} objects.")
        parts, faults = [], {}
        for place, part in enumerate(values):
            try:
                parts.append(self.schema.load(part))
            except ValidationError as error:
                faults[place] = error.messages
        if faults:
            raise ValidationError(faults)
        return parts
