"""French and Spanish: whole catalogues, and answers with nothing left in English."""

import html
import io
import json
import re
from functools import cache

import openpyxl
import pytest
from click.testing import CliRunner

from mortalis.messages import Message, _
from mortalis.methods.completeness.cohort_balance.error_kinds import ERROR_KINDS
from mortalis_service.cli.main import main
from mortalis_service.formats.registry import HTML, XLSX
from mortalis_service.languages import LANGUAGES, catalogue, in_language, translated
from mortalis_service.methods import METHODS, run
from mortalis_service.outputs.names import NAMES
from mortalis_service.web.app import create_app
from scripts.catalogues import TRANSLATED, placeholders, read_catalogue, source_texts
from tests.fuzz.bases import ONE_CENSUS

each_language = pytest.mark.parametrize("language", TRANSLATED)
texts = cache(source_texts)
STUDY = {
    "data": {"census": ONE_CENSUS},
    "steps": [
        {"id": "c", "method": "/completeness/brass", "data": "census"},
        {"id": "t", "method": "/lifetable/adjusted", "data": "census", "from": ["c"]},
    ],
}


@pytest.fixture(scope="module")
def http():
    return create_app().test_client()


def left_in_english(page, language):
    """The source's phrases of three words or more that the language words otherwise."""
    own = " ".join(catalogue(language).values())
    return {phrase for phrase in _phrases() if phrase in page and phrase not in own}


@cache
def _phrases():
    cited = " ".join(method.reference for method in METHODS.values())
    pieces = (piece.strip() for text in texts() for piece in re.split(r"\{[^}]*\}|%\(\w+\)s", text))
    return {piece for piece in pieces if len(piece.split()) >= 3 and piece not in cited}


def words_of_page(content):
    return html.unescape(re.sub(r"<style.*?</style>|<[^>]*>", "\n", content.decode(), flags=re.S))


@each_language
def test_every_text_has_a_translation_and_no_other_has(language):
    entries = {entry.id for entry in read_catalogue(language) if entry.id}
    assert entries == texts().keys(), "Run `make catalogues`, and translate what is new."
    assert entries - catalogue(language).keys() == set()


@each_language
def test_every_translation_keeps_its_placeholders(language):
    changed = [
        en for en, own in catalogue(language).items() if placeholders(en) != placeholders(own)
    ]
    assert changed == []


@pytest.mark.parametrize(
    "spoilt", ["{n} sur {total:,}", "{count:,} sur", "{count} sur {total:,}", "{count:,} {total:,"]
)
def test_a_changed_placeholder_is_seen(spoilt):
    assert placeholders("{total:,} dont {count:,}") == placeholders("{count:,} of {total:,}")
    assert placeholders(spoilt) != placeholders("{count:,} of {total:,}")


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", "1,234.5; 12.5%; 2019; a, b and 0.5; Life table"),
        ("fr", "1\u202f234,5; 12,5\xa0%; 2019; a, b et 0,5; Life table"),
        ("es", "1.234,5; 12,5\xa0%; 2019; a, b y 0,5; Life table"),
    ],
)
def test_numbers_and_lists_follow_the_language_and_users_text_does_not(language, expected):
    message = Message("test", "{count:,}; {share:.1%}; {year}; {names}; {text}")
    values = {"count": 1234.5, "share": 0.125, "year": 2019, "names": ["a", "b", 0.5]}
    with in_language(language):
        assert translated(message.format(**values, text="Life table")) == expected


@pytest.mark.parametrize(
    ("path", "language"), [(path, TRANSLATED[at % 2]) for at, path in enumerate(METHODS)]
)
def test_no_report_or_workbook_has_english_left(path, language):
    answer = run(METHODS[path], METHODS[path].example)
    with in_language(language):
        page, book = words_of_page(HTML.single(answer)), XLSX.single(answer)
    sheets = openpyxl.load_workbook(io.BytesIO(book), read_only=True)
    cells = (str(cell) for sheet in sheets for row in sheet.values for cell in row if cell)
    assert left_in_english("\n".join([page, *cells]), language) == set()
    assert left_in_english(answer.method.title + answer.method.purpose, language)


@each_language
def test_only_the_words_of_json_change(http, language):
    batch = {"items": [ONE_CENSUS, ONE_CENSUS | {"sex": "x"}]}
    reply = http.post(f"/batch/lifetable?lang={language}", json=batch)
    theirs, failed = reply.json["results"]
    ours, refused = http.post("/batch/lifetable", json=batch).json["results"]
    assert reply.headers["Content-Language"] == language
    assert (theirs["summary"], theirs["tables"]) == (ours["summary"], ours["tables"])
    assert theirs["method"]["name"] == catalogue(language)[ours["method"]["name"]]
    pairs = [*zip(theirs["warnings"], ours["warnings"], strict=True)]
    pairs += zip(failed["error"]["errors"], refused["error"]["errors"], strict=True)
    assert len(pairs) > 1
    for one, other in pairs:
        assert {key for key in one if one[key] != other[key]} in ({"message"}, {"detail"})


def test_without_lang_the_answer_is_english_whatever_came_before(http):
    before = http.post("/lifetable?format=html", json=ONE_CENSUS).data
    assert b'<html lang="fr">' in http.post("/lifetable?format=html&lang=fr", json=ONE_CENSUS).data
    asked = {"Accept-Language": "fr"}
    assert http.post("/lifetable?format=html", json=ONE_CENSUS, headers=asked).data == before
    assert "en, fr, es" in http.post("/lifetable?lang=de", json=ONE_CENSUS).json["detail"]


def test_a_study_has_its_own_language_unless_another_is_asked_for(http, tmp_path):
    study = STUDY | {"lang": "es"}
    spanish = http.post("/study?format=html", json=study).data
    assert left_in_english(words_of_page(spanish), "es") == set()
    assert b'<html lang="fr">' in http.post("/study?format=html&lang=fr", json=study).data
    (tmp_path / "study.json").write_text(json.dumps(study, sort_keys=True))  # as Flask sent it
    command = ["study", str(tmp_path / "study.json"), "--format", "html"]
    assert CliRunner().invoke(main, command).stdout_bytes == spanish
    assert '<html lang="en">' in CliRunner().invoke(main, [*command, "--lang", "en"]).stdout


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_command_speaks_the_language(language):
    command = ["run", "lifetable", "-", "--lang", language]
    answered = CliRunner().invoke(main, command, json.dumps(ONE_CENSUS))
    refused = CliRunner().invoke(main, command, json.dumps(ONE_CENSUS | {"years": -1}))
    with in_language(language):
        assert translated(_("Life expectancy at birth")) in answered.stdout
    said = answered.output + refused.output
    assert bool(left_in_english(said, "fr" if language == "en" else language)) == (language == "en")


@each_language
def test_the_workbench_is_sent_each_of_its_own_texts(http, language):
    served = http.get(f"/workbench/messages?wanted=de&wanted={language}-CH&wanted=en").json
    own = {text for text, files in texts().items() if any(f.endswith(".js") for f in files)}
    assert served["language"] == language
    assert own - served["messages"].keys() == set()


@each_language
def test_a_batchs_warnings_are_in_the_language(language):
    command = ["run", "lifetable", "-", "--lang", language]
    said = CliRunner().invoke(main, command, json.dumps({"items": [ONE_CENSUS] * 2})).stderr
    assert catalogue(language)["Warning"] in said
    assert left_in_english(said, language) == set()


@each_language
def test_a_workbook_in_the_language_reads_back(http, language):
    answer = http.post("/lifetable", json=ONE_CENSUS).json
    book = http.post(f"/lifetable?format=xlsx&lang={language}", json=ONE_CENSUS).data
    form = {"options": '{"sex": "female"}', "columns": '{"nmx": "nmx"}'}
    again = http.post("/lifetable", data={"file": (io.BytesIO(book), "t.xlsx"), **form}).json
    assert again["summary"]["e0"] == pytest.approx(answer["summary"]["e0"], abs=1e-6)


def test_every_kind_of_error_has_a_name_to_translate():
    assert {kind.__name__ for kind in ERROR_KINDS} <= set(NAMES)
