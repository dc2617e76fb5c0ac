"""The answers for the groups of a file."""

import csv
import io
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import islice

from mortalis_client.answer import read_answer
from mortalis_client.batch_answer import BatchAnswer
from mortalis_client.saving import Origin
from mortalis_client.transport import Transport
from mortalis_client.uploads import Form


def run_groups(transport: Transport, form: Form, by: list[str]) -> BatchAnswer:
    """Send a form that has `by`, and give each answer its group's labels."""
    request = form.request()
    origin = Origin(partial(transport.fetch, request))
    results = transport.post(request).having("results")["results"]
    groups = _labels([str(result["id"]) for result in results], by, origin)
    answers = (
        read_answer(
            result | {"labels": labels}, Origin(partial(_fetch_one, transport, form, labels))
        )
        for result, labels in zip(results, groups, strict=True)
    )
    return BatchAnswer(answers, origin)


def _labels(ids: list[str], by: list[str], origin: Origin) -> list[dict[str, str]]:
    """An id is its labels joined by slashes. Where a label has one of its own, the CSV tells."""
    if len(by) == 1:
        return [{by[0]: name} for name in ids]
    if all(name.count("/") == len(by) - 1 for name in ids):
        return [dict(zip(by, name.split("/"), strict=True)) for name in ids]
    _, *rows = csv.reader(io.StringIO(origin.render("csv", "summary").decode(), newline=""))
    groups = []
    for name, (_, *cells) in zip(ids, rows, strict=True):
        # Cut from the id, since the CSV puts a quote before a label that looks like a formula.
        steps = iter(name.split("/"))
        labels = ("/".join(islice(steps, cell.count("/") + 1)) for cell in cells)
        groups.append(dict(zip(by, labels, strict=False)))
    return groups


def _fetch_one(
    transport: Transport, form: Form, labels: Mapping[str, str], query: Mapping[str, str]
) -> bytes:
    fields = {**form.fields, "where": {**form.fields.get("where", {}), **labels}, "tables": None}
    # The service matches item_options to a group through `by`.
    if "item_options" not in form.files:
        del fields["by"]
    return transport.fetch(replace(form, fields=fields).request(), query)
