"""The OpenAPI document as YAML that is pleasant to read and to compare."""

import json
from collections.abc import Mapping
from typing import Any

import yaml


class _Dumper(yaml.SafeDumper):
    """Writes text of several lines as a block."""


def _text(dumper: yaml.SafeDumper, text: str) -> yaml.Node:
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, "|" if "\n" in text else None)


def _mapping(dumper: yaml.SafeDumper, mapping: dict[str, Any]) -> yaml.Node:
    return dumper.represent_mapping("tag:yaml.org,2002:map", mapping, flow_style=False)


_Dumper.add_representer(str, _text)
_Dumper.add_representer(dict, _mapping)


def openapi_yaml(document: Mapping[str, Any]) -> str:
    """The document, with lists of plain values kept on one line."""
    # Through JSON no two parts are one object, so YAML writes no anchors, which some tools reject.
    unshared = json.loads(json.dumps(document))
    return yaml.dump(
        unshared,
        Dumper=_Dumper,
        sort_keys=False,
        allow_unicode=True,
        default_flow_style=None,
        width=100,
    )
