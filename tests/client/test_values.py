"""What an analyst holds, and what it is sent as."""

import math
import subprocess
import sys
from datetime import date, datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from mortalis_client import Client, InvalidRequest
from tests.client.mocks import Reply

DAY = "2001-06-22"
SENT_AS = [
    ((0, 1), [0, 1]),
    (range(0, 15, 5), [0, 5, 10]),
    ({0: 3, 5: 4}.keys(), [0, 5]),
    (np.arange(6).reshape(2, 3).T, [[0, 3], [1, 4], [2, 5]]),
    (np.array([0.5, np.nan], dtype=np.longdouble), [0.5, None]),
    (np.ma.array([1, 2], mask=[False, True]), [1, None]),
    ([np.int8(3), np.float32(0.5), np.str_("a"), np.True_, np.array(2)], [3, 0.5, "a", True, 2]),
    (0.1 + 0.2, 0.1 + 0.2),
    ([Decimal("0.25"), math.nan, None, pd.NA, pd.NaT], [0.25, None, None, None, None]),
    (pd.Series([2, 1], index=[9, 3]), [2, 1]),
    (pd.Series([1, None], dtype="Int64"), [1, None]),
    (pd.Series(["<1", None], dtype="string"), ["<1", None]),
    (pd.Series(["5-9", "0-4", None], dtype="category"), ["5-9", "0-4", None]),
    (pd.RangeIndex(2), [0, 1]),
    (pd.cut([0, 3, 90], [0, 1, 5, math.inf], right=False), ["0", "1-4", "5+"]),
    (pd.IntervalIndex.from_tuples([(0, 4), (5, 9)], closed="both"), ["0-4", "5-9"]),
    ([date(2001, 6, 22), datetime(2001, 6, 22, 9), pd.Timestamp(DAY)], [DAY] * 3),
    (np.datetime64(DAY, "ns"), DAY),
    (np.array([DAY, "NaT"], dtype="datetime64[D]"), [DAY, None]),
    (pd.Series(pd.to_datetime([DAY, None])), [DAY, None]),
    ({"nmx": [np.ones(2), pd.Series([2, 3])]}, {"nmx": [[1, 1], [2, 3]]}),
    (pd.DataFrame({"age": [0, 1], "lx": [1, 0.9]}), {"age": [0, 1], "lx": [1, 0.9]}),
]


def test_each_kind_of_value_is_sent_as_plain_json(mock):
    service = mock(Reply())
    client = Client(service.url)
    for value, _ in SENT_AS:
        client.run("lifetable", field=value, left_out=None)
    assert [seen.json for seen in service.seen] == [{"field": sent} for _, sent in SENT_AS]


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ({0, 1}, "age is a set"),
        ([object()], "age holds a value of type object"),
        (b"0,1", "Client.upload"),
        (np.array([1], dtype="timedelta64[ns]"), "age holds a value of type timedelta"),
        (pd.cut([3], [0, 5]), "age holds the interval.*right=False"),
        (pd.cut([3], [0.5, 5], right=False), "whole years"),
    ],
)
def test_a_value_with_no_clear_meaning_is_refused_by_name(client, value, words):
    with pytest.raises((TypeError, ValueError), match=words):
        client.lifetable(sex="female", age=value)


@pytest.mark.parametrize("bad", [math.nan, pd.NA, math.inf, -math.inf])
def test_the_service_names_the_row_of_a_value_that_is_missing_or_infinite(client, rates, bad):
    rates["nmx"][3] = bad
    with pytest.raises(InvalidRequest, match="nmx at age 10") as caught:
        client.lifetable(**rates | {"nmx": pd.Series(rates["nmx"])})
    assert caught.value.status == 422
    assert [error["pointer"] for error in caught.value.errors] == ["/nmx/3"]


def test_ages_cut_by_pandas_give_the_same_table_as_lower_bounds(client, rates):
    groups = pd.cut(rates["age"], [*rates["age"], math.inf], right=False)
    assert client.lifetable(**rates | {"age": groups}) == client.lifetable(**rates)


ALONE = """
import sys
for name in ("numpy", "pandas", "mortalis", "mortalis_schemas", "mortalis_service"):
    sys.modules[name] = None
from mortalis_client import Client
client = Client(sys.argv[1])
answer = client.model_table_lookup(sex="female", family="west", e0=60)
batch = client.batch("model_table_lookup", [{"e0": 50}], defaults={"sex": "male"})
assert str(answer) and str(batch)
print(round(answer.summary["e0"], 3), round(batch[0].summary["e0"], 3))
try:
    answer.to_pandas()
except ImportError as error:
    print(error)
"""


def python(*arguments):
    return subprocess.check_output([sys.executable, "-c", *arguments], text=True)


def test_it_works_with_neither_numpy_nor_pandas_nor_the_service_installed(server):
    figures, advice = python(ALONE, server).splitlines()
    assert figures == "60.0 50.0"
    assert "pip install pandas" in advice


def test_importing_it_loads_neither_numpy_nor_pandas():
    code = "import sys, mortalis_client; print({'numpy', 'pandas'} & set(sys.modules))"
    assert python(code).strip() == "set()"
