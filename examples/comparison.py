"""What the example scripts share: the client, the data, and printing two figures side by side."""

import json
import sys
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from mortalis_client import Answer, Client, MortalisWarning

DEFAULT_URL = "http://127.0.0.1:8000"


def connect() -> Client:
    """A client of the service at the script's first argument."""
    # `step` prints each answer's warnings under its heading.
    warnings.simplefilter("ignore", MortalisWarning)
    return Client(sys.argv[1] if len(sys.argv) > 1 else DEFAULT_URL)


def load(name: str) -> Any:
    """A file in data/."""
    return json.loads((Path(__file__).parent / "data" / f"{name}.json").read_text(encoding="utf-8"))


def step(title: str, *answers: Answer) -> None:
    """Start a section, with the codes of the warnings that its answers carry."""
    print(f"\n{title:<52}{'ours':>10}{'published':>12}")
    if codes := sorted({warning["code"] for answer in answers for warning in answer.warnings}):
        print(f"  (warnings: {', '.join(codes)})")


def show(label: str, ours: float | str | None, published: float | str | None, digits: int) -> None:
    """One figure beside the published one. A dash stands for none."""
    print(f"  {label:<50}{_text(ours, digits):>10}{_text(published, digits):>12}")


def show_each(labels: Iterable[str], ours: list[Any], published: list[Any], digits: int) -> None:
    """A column beside the published one, as far as that goes."""
    for label, value, printed in zip(labels, ours, published, strict=False):
        show(label, value, printed, digits)


def _text(value: float | str | None, digits: int) -> str:
    if value is None:
        return "-"
    return value if isinstance(value, str) else f"{value:.{digits}f}"
