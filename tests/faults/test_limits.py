"""Each limit at its default size and just over it, against a worker with capped memory and time.

After each refusal, the same connection must serve the next request.
"""

import io
import zipfile

import orjson
import pytest
import xlsxwriter
from urllib3 import encode_multipart_formdata

from mortalis_schemas import limits
from mortalis_schemas.limits import JSON_FIELDS
from tests.faults.processes import mortalis
from tests.faults.wire import GOOD_BODY, LONG_BATCH_PATH, RATES, chunked, head, long_batch

LARGEST = limits.BODY_BYTES.default


@pytest.fixture
def connection(patient, connect):
    return connect(patient)


def assert_refused(connection, limit):
    detail = connection.reply().problem(413)
    assert limit.variable in detail
    assert f"{limit.default:,}" in detail
    assert connection.still_works()


def upload(connection, path, name, data, **fields):
    body, content_type = encode_multipart_formdata({"file": (name, data), **fields})
    return connection.post(path, body, Content_Type=content_type)


def workbook(far_cell=None):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["age", *RATES["age"]])
        sheet.write_column(0, 1, ["nmx", *RATES["nmx"]])
        if far_cell:
            sheet.write(*far_cell, "note")
    return output.getvalue()


@pytest.mark.parametrize("is_chunked", [False, True])
def test_body_bytes(connection, is_chunked):
    def send(size):
        body = GOOD_BODY.ljust(size)
        if is_chunked:
            return connection.send(head(), chunked(body))
        return connection.post("/lifetable", body)

    assert send(LARGEST).reply().status == 200
    assert_refused(send(LARGEST + 1), limits.BODY_BYTES)


def test_a_client_that_waits_for_100_continue(connection):
    for size, status in ((2**20, 200), (LARGEST + 1, 413)):
        connection.send(head(length=size, Expect="100-continue"))
        invitation = b"HTTP/1.1 100 Continue\r\n\r\n"
        assert connection.socket.recv(len(invitation)) == invitation
        assert connection.send(GOOD_BODY.ljust(size)).reply().status == status
    assert connection.still_works()


@pytest.mark.parametrize("length", [LARGEST + 1, 10**15])
def test_a_huge_body_is_refused_before_it_comes(connection, length):
    detail = connection.send(head(length=length)).reply().problem(413)
    assert limits.BODY_BYTES.variable in detail


def test_a_refusal_that_needs_no_body_comes_first_and_keeps_the_connection(tmp_path, connect):
    key = {"Authorization": "Bearer right"}
    refusals = {
        401: {},
        404: key | {"path": "/nowhere"},
        405: key | {"verb": "PUT"},
        415: key | {"Content_Type": "text/plain"},
    }
    body = b"x" * 2**23
    with mortalis(tmp_path, MORTALIS_API_KEYS="right") as server:
        connection = connect(server)
        for status, request in refusals.items():
            connection.send(head(length=len(body), **request)).reply().problem(status)
            assert connection.send(body).still_works(**key)
            connection.send(head(**request), chunked(body)).reply().problem(status)
            assert connection.still_works(**key)


def test_json_containers(connection):
    def send(count):
        return connection.post("/lifetable", b"[" + b",".join([b"[]"] * (count - 1)) + b"]")

    assert "must be a JSON object" in send(limits.JSON_CONTAINERS.default).reply().problem(422)
    assert_refused(send(limits.JSON_CONTAINERS.default + 1), limits.JSON_CONTAINERS)


def test_json_fields(connection):
    def send(count):
        return connection.post("/lifetable", b"[{" + b",".join([b'":":0'] * count) + b"}]")

    assert "must be a JSON object" in send(JSON_FIELDS.default).reply().problem(422)
    assert_refused(send(JSON_FIELDS.default + 1), JSON_FIELDS)


def test_age_groups(connection):
    def send(count):
        request = {"sex": "male", "age": list(range(count)), "nmx": [0.02] * count}
        return connection.post("/lifetable", orjson.dumps(request))

    assert send(limits.AGE_GROUPS.default).reply().status == 200
    assert_refused(send(limits.AGE_GROUPS.default + 1), limits.AGE_GROUPS)


def test_microdata_rows(connection):
    rows = [f"{1320 + n % 180},1500,{'' if n % 11 else 0}\n" for n in range(1000)]

    def send(count):
        table = "".join(rows) * (count // 1000) + "".join(rows[: count % 1000])
        path, header = "/child-mortality/birth-history", "birth,interview,age_at_death\n"
        return upload(connection, path, "births.csv", header + table)

    assert send(limits.MICRODATA_ROWS.default).reply().status == 200
    assert_refused(send(limits.MICRODATA_ROWS.default + 1), limits.MICRODATA_ROWS)


def test_sheet_cells(connection):
    def send(rows):
        return upload(connection, "/files/preview", "rates.xlsx", workbook((rows - 1, 99)))

    assert send(limits.SHEET_CELLS.default // 100).reply().status == 200
    assert_refused(send(limits.SHEET_CELLS.default // 100 + 1), limits.SHEET_CELLS)


def test_a_workbook_unzipped(connection):
    def send(size):
        data = io.BytesIO(workbook())
        with zipfile.ZipFile(data, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            used = sum(part.file_size for part in archive.infolist())
            archive.writestr("docProps/padding.xml", b" " * (size - used))
        return upload(connection, "/files/preview", "rates.xlsx", data.getvalue())

    assert send(LARGEST).reply().status == 200
    assert_refused(send(LARGEST + 1), limits.BODY_BYTES)


def test_batch_items(connection):
    def send(count):
        batch = {"defaults": RATES, "items": [{}] * count, "tables": False}
        return connection.post("/batch/lifetable", orjson.dumps(batch))

    most = limits.BATCH_ITEMS.default
    assert send(most).reply().body.count(b'"e0"') == most
    assert_refused(send(most + 1), limits.BATCH_ITEMS)


def test_batch_values(connection):
    defaults = {"sex": "male", "age": list(range(124)), "nmx": [0.02] * 124, "radix": 1}
    items = [{}] * (limits.BATCH_VALUES.default // 250)

    def send(last):
        batch = {"defaults": defaults, "items": [{"id": 1}] * (len(items) - 1) + [last]}
        return connection.post("/batch/lifetable", orjson.dumps(batch | {"tables": False}))

    assert send({"id": 1}).reply().body.count(b'"e0"') == len(items)
    assert_refused(send({"id": 1, "per": 1}), limits.BATCH_VALUES)


def test_batch_seconds(impatient, connect):
    connection = connect(impatient).post(LONG_BATCH_PATH, long_batch(tables=False))
    results = orjson.loads(connection.reply().body)["results"]
    assert len(results) == 50_000
    assert results[-1]["error"]["status"] == 413
    assert limits.BATCH_SECONDS.variable in results[-1]["error"]["detail"]
    assert connection.still_works()


def test_output_cells(connection):
    """The bound is tried 3% to either side, since a report counts its summary and remarks too."""
    rates = {"sex": "male", "age": list(range(100)), "nmx": [0.02] * 100}
    answer = orjson.loads(connection.post("/lifetable", orjson.dumps(rates)).reply().body)
    # Each row also has the item's id.
    cells = sum((len(t) + 1) * max(map(len, t.values())) for t in answer["tables"].values())

    def send(share):
        items = [{}] * int(share * limits.OUTPUT_CELLS.default / cells)
        batch = orjson.dumps({"defaults": rates, "items": items})
        return connection.post("/batch/lifetable?format=html", batch)

    assert send(0.97).reply().status == 200
    assert_refused(send(1.03), limits.OUTPUT_CELLS)


@pytest.mark.parametrize(
    ("unit", "end", "status", "said"),
    [
        (b"-9,", b"1]}", 413, "MORTALIS_MAX_AGE_GROUPS"),
        (b"0.25,", b"1]", 400, "not JSON"),
        (b"0.25,", b"NaN]}", 422, "NaN or infinite"),
        (b'"\\"[{:\\\\",', b"1]}", 413, "MORTALIS_MAX_AGE_GROUPS"),
    ],
    ids=["small numbers", "cut short", "a last NaN", "brackets in text"],
)
def test_costly_json_within_the_limits_fits_the_cap(connection, unit, end, status, said):
    body = b'{"nmx":[' + unit * ((LARGEST - 20) // len(unit)) + end
    assert said in connection.post("/lifetable", body).reply().problem(status)
    assert connection.still_works()


def test_a_million_parts_of_a_form(connection):
    part = b'--B\r\nContent-Disposition: form-data; name="a"\r\n\r\n\r\n'
    form = {"Content_Type": "multipart/form-data; boundary=B"}
    assert "parts" in connection.post("/lifetable", part * 10**6, **form).reply().problem(413)
    assert connection.still_works()
