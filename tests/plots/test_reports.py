"""Reports say what the answer says, need nothing else, and fit the page."""

import re
import shutil

import pytest

from mortalis.version import __version__
from mortalis_service.formats import html_output
from mortalis_service.formats.report import comparison
from mortalis_service.formats.words import STYLES, sentences, with_labels
from mortalis_service.languages import LANGUAGES, in_language, translated
from mortalis_service.methods import METHODS
from tests.plots.awkward import AWKWARD, HOSTILE, VILLAGE
from tests.plots.reading_back import Page, answer_to

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = "--disable-background-networking --disable-component-update --disable-sync --no-first-run"
A4_TEXT_PIXELS = 680
HEAD_ROWS = 3


def report(path, request=None):
    return html_output.single(answer_to(path, request))


def batch(web, path, items, **body):
    reply = web.post(f"/batch{path}?format=html", json={"items": items, **body})
    assert reply.status_code == 200
    return reply.data


def districts(count):
    return [{"id": f"area {n}", "births": 500, "cohort_deaths": [20, 5]} for n in range(count)]


def test_a_report_has_the_warnings_assumptions_options_and_source():
    answer = answer_to("/lifetable", {"sex": "male", **VILLAGE})
    text, method = Page(html_output.single(answer)).text, answer.method
    assert len(answer.warnings) > 1
    for part in (
        *(with_labels(warning.message) for warning in answer.warnings),
        *sentences(answer),
        with_labels(method.assumptions),
        method.reference,
        f"mortalis {__version__}",
        "Rule for naxGreville",
        answer.method.output("nqx", "life_table").meaning,
    ):
        assert part in text
    assert not any(f"{warning.id}:" in text for warning in answer.warnings)
    assert text.index(with_labels(answer.warnings[0].message)) < text.index("Death rates")


def test_a_table_has_the_declared_labels_units_and_decimals():
    request = {"sex": "both", "age": [60, 70], "nmx": [0.02, 0.1], "nax": [5, None]}
    ((_, labels, units, first, last),) = Page(report("/lifetable", request)).tables["Life table"]
    assert (labels[2], units[2]) == ("Death rate nmx", "deaths per person-year")
    # q = 10·0.02 / (1 + 5·0.02) = 2/11
    assert first[:7] == ["60-69", "10", "0.02000", "0.18182", "5.000", "100,000", "18,182"]
    assert (*last[:2], last[-1]) == ("70+", "–", "10.00")


def test_a_wide_table_is_split_with_its_keys_and_loses_no_column():
    answer = answer_to(*AWKWARD["hostile groups"])
    parts = Page(html_output.single(answer)).tables["Estimates"]
    assert len(parts) > 1
    assert all(part[1][:2] == ["Period", "Group"] for part in parts)
    assert 2 + sum(len(part[1]) - 2 for part in parts) == len(answer.tables["estimates"])
    assert set(HOSTILE[:3]) <= {row[1] for row in parts[-1][HEAD_ROWS:]}


@pytest.mark.parametrize(
    ("path", "request_", "said"),
    [
        (
            "/rates",
            {"births": 5000, "infant_deaths": 210, "maternal_deaths": 9},
            "Infant mortality is 42.0 per 1,000 births. "
            "The maternal mortality ratio is 180 per 100,000 births.",
        ),
        ("/rates", {"deaths": 2, "population": 1e5}, "is 0.020 per 1,000 people a year"),
        (
            "/completeness/dual-record",
            {"matched": 60, "register_only": 20, "survey_only": 40, "confidence": 0.9},
            "60.0% complete, with 90% confidence limits",
        ),
        (
            "/lifetable",
            {"sex": "both", "age": [60, 70], "nmx": [0.02, 0.1], "nax": [5, None]},
            "Life expectancy at age 60 is 17.27 years.",  # 100/11 + 10·9/11
        ),
        (*AWKWARD["no maternal deaths"], "is estimated at 0.0000. The"),
        (*AWKWARD["no survey date"], "years before the survey"),
        (*AWKWARD["all nulls"], "no summary estimate"),
    ],
)
def test_the_summary_in_words(path, request_, said):
    assert said in " ".join(sentences(answer_to(path, request_)))


@pytest.mark.parametrize("method", METHODS.values(), ids=list(METHODS))
def test_sentences_name_only_figures_and_options_that_the_method_has(method):
    """A misspelt name would silence its sentence without a word."""
    known = {"option": method.fields, "first": method.outputs.get(method.main_table)}
    for each in method.sentences:
        for wording in [each] if isinstance(each, str) else each:
            assert re.fullmatch(r"[A-Z].*\.|\{\w+\}", wording), "not a whole sentence"
            for name, inner, style in re.findall(r"\{(\w+)(?:\[(\w+)\])?(?::(\w+))?\}", wording):
                assert inner in known[name] if inner else name in method.outputs["summary"]
                assert style in ("", *STYLES)


@pytest.mark.parametrize("path", METHODS)
def test_every_summary_is_put_into_words(path):
    answer = answer_to(path)
    assert bool(re.search(r"\d", " ".join(sentences(answer)))) or not answer.summary


def test_a_batch_is_one_page_with_no_script_no_request_and_no_markup_of_the_users(web):
    items = [{"id": name, "e0": 60} for name in HOSTILE] + [{"id": "<img src=x>", "<u>": 1}]
    html = batch(web, "/model-table/lookup", items, defaults={"sex": "male"})
    page = Page(html)
    assert not {"script", "img", "link", "u", "a"} & {tag for tag, _ in page.tags}
    assert not re.search(rb"https?:|url\((?!#)|[\x00\x1b]", html)
    ids = [attributes["id"] for _, attributes in page.tags if "id" in attributes]
    targets = {found["xlink:href"][1:] for _, found in page.tags if "xlink:href" in found}
    assert len(ids) == len(set(ids))
    assert targets <= set(ids)
    assert page.count("svg") == 1 + len(HOSTILE)
    rows = page.tables["Summary"][0][HEAD_ROWS:]
    assert [row[:2] for row in rows[:2]] == [["<b>bold</b>", "60.00"], ["$a^$", "60.00"]]
    assert rows[-1][:2] == ["<img src=x>", "–"]
    assert "<u>" in page.text
    assert html == batch(web, "/model-table/lookup", items, defaults={"sex": "male"})


def test_a_long_batch_says_that_plots_are_left_out(web):
    page = Page(batch(web, "/rates", districts(comparison.MOST_PLOTS + 2)))
    assert page.count("svg") == 1 + comparison.MOST_PLOTS
    assert len(page.tables["The birth cohort"]) == comparison.MOST_PLOTS + 2
    assert "Plots are left out after the first" in page.text


def test_a_very_long_batch_stacks_its_tables(web):
    count = comparison.MOST_SECTIONS + 1
    page = Page(batch(web, "/rates", districts(count)))
    (stacked,) = page.tables["The birth cohort"]
    assert page.count("svg") == 1
    assert stacked[-1] == [f"area {count - 1}", "2", "0.05000"]
    assert len(stacked) == HEAD_ROWS + 2 * count
    assert "plots are left out" in page.text


def test_a_batch_without_tables_keeps_its_warnings(web):
    page = Page(batch(web, "/lifetable", [{"sex": "male", **VILLAGE}], tables=False))
    assert list(page.tables) == ["Summary", "Counts and totals", "Data as given"]
    warning = answer_to("/lifetable", {"sex": "male", **VILLAGE}).warnings[0]
    assert with_labels(warning.message) in page.text


@pytest.mark.parametrize(("items", "said"), [([], "0 of 0 items"), ([{}], "0 of 1 item")])
def test_a_batch_without_answers_is_still_a_report(web, items, said):
    assert said in Page(batch(web, "/lifetable", items)).text


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_figure_that_is_a_sentence_is_said_once(language):
    answer = answer_to("/completeness/compare")
    with in_language(language):
        text = Page(html_output.single(answer)).text
        assert text.count(translated(answer.summary["reason"])) == 1


def test_a_report_keeps_to_the_limit_on_cells(web, monkeypatch):
    monkeypatch.setenv("MORTALIS_MAX_OUTPUT_CELLS", "100")
    example = METHODS["/lifetable"].example
    assert web.post("/lifetable?format=html", json=example).status_code == 413
    assert web.post("/batch/lifetable?format=html", json={"items": [example]}).status_code == 413


@pytest.mark.skipif(CHROMIUM is None, reason="needs Chromium")
def test_no_column_runs_off_an_a4_page(web):
    playwright = pytest.importorskip("playwright.sync_api")
    huge = {"sex": "male", **VILLAGE, "radix": 1e9}
    pages = [
        report("/lifetable", huge),
        report("/completeness/compare"),
        report("/child-mortality/compare"),
        report("/projection/population"),
        report(*AWKWARD["hostile groups"]),
        batch(
            web, "/lifetable", [{"id": "W" * 1000}, {"id": "M" * 1000, "sex": "x"}], defaults=huge
        ),
    ]
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=QUIET.split())
        page = browser.new_page(viewport={"width": A4_TEXT_PIXELS, "height": 900})
        page.emulate_media(media="print")
        for html in pages:
            page.set_content(html.decode())
            assert page.evaluate("document.documentElement.scrollWidth") <= A4_TEXT_PIXELS
