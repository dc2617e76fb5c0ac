"""What all fields and all schemas share."""

import difflib
from collections.abc import Mapping
from functools import cached_property
from itertools import islice
from typing import Any, ClassVar, cast

import numpy as np
import orjson
from marshmallow import Schema, ValidationError, fields, post_load

NO_UNIT = "none"

_MOST_NAMES = 1000


class Documented(fields.Field[Any]):
    """A field that describes itself, to OpenAPI and so to the forms, the help and the client.

    Defaults belong to the core function's signature. `default` is only for one that the signature
    cannot show, because there it is `None`. A `rare` field is folded away in forms.
    """

    kind: ClassVar[str]
    """How a form asks for it."""
    is_data: ClassVar[bool] = False
    """Whether it is a column of data, which a file can supply, rather than an option."""

    def __init__(
        self,
        description: str,
        *,
        example: object,
        unit: str = NO_UNIT,
        required: bool = False,
        rare: bool = False,
        default: object = None,
    ) -> None:
        metadata = {"description": description, "example": example, "x-unit": unit}
        metadata |= {"x-kind": self.kind} | self.shape()
        if rare:
            metadata["x-rare"] = True
        if default is not None:
            metadata["default"] = default
        super().__init__(required=required, metadata=metadata)

    def shape(self) -> dict[str, object]:
        """The JSON Schema of the value."""
        raise NotImplementedError

    def read(self, value: Any, request: Mapping[str, Any]) -> object:
        """The value as core takes it. `request` is there to name the age of a faulty row."""
        raise NotImplementedError

    def imply(self, given: Any, arguments: dict[str, Any]) -> None:
        """Add to the arguments what the way this value was written implies for other fields."""

    def _deserialize(
        self, value: Any, attr: str | None, data: Mapping[str, Any] | None, **kwargs: Any
    ) -> object:
        return self.read(value, data or {})


class RequestSchema(Schema):
    """A JSON object of documented fields, whose errors stand alone as sentences."""

    error_messages: ClassVar[dict[str, str]] = {  # type: ignore[misc]
        "type": 'This must be a JSON object of named fields, such as {"sex": "female"}.'
    }

    def read(self, request: Any) -> dict[str, Any]:
        """The arguments for core. Raises `ValidationError` or `TooLargeError`."""
        if isinstance(request, dict) and len(request) > _MOST_NAMES:
            # The refusal lists a hundred faults, so a million unknown names need not all be worded.
            known = {name: request[name] for name in self.fields if name in request}
            request = dict(islice(request.items(), _MOST_NAMES)) | known
        # With nothing required left out, a partial load is the same and skips absent fields sooner.
        complete = isinstance(request, dict) and self._required <= request.keys()
        return cast(dict[str, Any], self.load(request, partial=complete))

    @cached_property
    def _required(self) -> set[str]:
        return {name for name, field in self.fields.items() if field.required}

    def on_bind_field(self, field_name: str, field_obj: fields.Field[Any]) -> None:
        meaning = field_obj.metadata["description"].replace("{", "{{").replace("}", "}}")
        if isinstance(example := field_obj.metadata["example"], str):
            meaning += f' Give one such as "{example}".'
        remedy = "Give a value" if field_obj.required else "Give a value, or leave the field out"
        field_obj.error_messages = field_obj.error_messages | {
            "required": f"{field_name} is missing, and is required. {meaning}",
            "null": f"{field_name} is null. {remedy}.",
        }

    def handle_error(self, error: ValidationError, data: Any, *, many: bool, **kwargs: Any) -> None:
        if isinstance(data, Mapping) and isinstance(error.messages, dict):
            unknown = [name for name in data if name not in self.fields]
            error.messages.update({name: [self._unknown(str(name))] for name in unknown[:100]})

    @post_load(pass_original=True)
    def _add_implied(
        self, arguments: dict[str, Any], given: Mapping[str, Any], **kwargs: Any
    ) -> dict[str, Any]:
        for name, value in given.items():
            field = self.fields[name]
            assert isinstance(field, Documented)
            field.imply(value, arguments)
        return arguments

    def _unknown(self, name: str) -> str:
        def likeness(known: str) -> float:
            matcher = difflib.SequenceMatcher(None, name[:60].lower(), known.lower())
            return matcher.ratio() + matcher.quick_ratio()  # the second forgives swapped letters

        nearest = max(self.fields, key=likeness)
        return f"{shown(name)} is not a field of this method. The nearest is {nearest}."


def shown(value: object) -> str:
    """A user's value in a message: as JSON, and short."""
    if isinstance(value, list | tuple | dict):
        return "an object" if isinstance(value, dict) else f"a list of {len(value)}"
    text = orjson.dumps(value[:61] if isinstance(value, str) else value, default=str).decode()
    return text if len(text) <= 60 else text[:57] + "..."


def as_list(value: Any) -> Any:
    """A bare value as a list of one, since R's JSON writers give either."""
    return value if isinstance(value, list | tuple | np.ndarray) else [value]


def as_bare(value: Any) -> Any:
    """A list of one as its bare value."""
    return value[0] if isinstance(value, list) and len(value) == 1 else value
