"""The requests that are timed."""

from dataclasses import dataclass, replace

import numpy as np
import orjson
import pandas as pd

from mortalis_service.methods import METHODS

_BOUNDARY = "benchmark-boundary"
_BIRTHS_PER_CLUSTER = 55


@dataclass(frozen=True)
class Work:
    path: str
    body: bytes
    content_type: str = "application/json"
    status: int = 200


def example(path: str) -> Work:
    """A method's example request."""
    return Work(path, orjson.dumps(METHODS[path].example))


def life_tables(count: int) -> Work:
    """A batch of abridged tables, each from rates of its own."""
    request = METHODS["/lifetable"].example
    rates = (request["nmx"] * np.random.default_rng(1).lognormal(0, 0.1, (count, 19))).round(6)
    items = [
        {"id": place, "sex": ("male", "female")[place % 2], "nmx": nmx}
        for place, nmx in enumerate(rates.tolist())
    ]
    batch = {"defaults": {"age": request["age"]}, "items": items}
    return Work("/batch/lifetable", orjson.dumps(batch))


def only_parsed(batch: Work) -> Work:
    """The same batch with a stray field, so that it is parsed and then refused."""
    return replace(batch, body=b'{"stray":0,' + batch.body[1:], status=422)


def simulated_births(count: int) -> bytes:
    """A birth history as CSV, under the names of the Demographic and Health Surveys."""
    random = np.random.default_rng(1)
    age = random.integers(0, 300, count)
    death = np.floor(60 * random.random(count) ** 3)
    died = (random.random(count) < 0.1) & (death <= age)
    columns = {
        "v005": random.integers(500_000, 2_000_000, count),
        "v008": 1390,
        "v021": np.arange(count) // _BIRTHS_PER_CLUSTER,
        "b3": 1390 - age,
        "b7": pd.Series(death).where(died).astype("Int64"),
    }
    return pd.DataFrame(columns).to_csv(index=False).encode()


def birth_history(file: bytes) -> Work:
    """The upload of a birth history."""
    head = f'--{_BOUNDARY}\r\nContent-Disposition: form-data; name="file"; filename="b.csv"\r\n\r\n'
    body = head.encode() + file + f"\r\n--{_BOUNDARY}--\r\n".encode()
    return Work(
        "/child-mortality/birth-history", body, f"multipart/form-data; boundary={_BOUNDARY}"
    )
