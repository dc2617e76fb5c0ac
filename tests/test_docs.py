"""The README and the docs say what the product does.

A `python` or `console` block is run against a real server, and must print the `text` block that
follows it, or the lines under its `$` command. Other blocks are not run.
"""

import contextlib
import io
import os
import re
import shutil
import subprocess
import warnings
from pathlib import Path

import pytest

from tests.support import MORTALIS, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
PAGES += [ROOT / "examples" / "README.md", ROOT / "clients" / "python" / "README.md"]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
DOCUMENTED_URL = "http://127.0.0.1:8000"


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


def each(pages):
    return pytest.mark.parametrize("page", pages, ids=[str(p.relative_to(ROOT)) for p in pages])


def with_blocks(language):
    return [page for page in PAGES if language in dict(blocks(page))]


def lines(text):
    return [line.rstrip() for line in text.strip().splitlines()]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A folder with the examples, where a page may write what it likes."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@each(with_blocks("python"))
def test_python_prints_what_the_page_shows(page, server, checkout):
    names = {}
    found = blocks(page)
    for (language, code), (next_language, shown) in zip(found, [*found[1:], ("", "")], strict=True):
        if language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as printed, warnings.catch_warnings():
                warnings.simplefilter("ignore", UserWarning)
                exec(code.replace(DOCUMENTED_URL, server), names)
            if next_language == "text":
                assert lines(printed.getvalue()) == lines(shown)


@pytest.mark.skipif(
    not (shutil.which("bash") and shutil.which("curl")), reason="needs bash and curl"
)
@each(with_blocks("console"))
def test_commands_print_what_the_page_shows(page, server, checkout):
    environment = os.environ | {"PATH": f"{Path(MORTALIS).parent}{os.pathsep}{os.environ['PATH']}"}
    sessions = "".join(text for language, text in blocks(page) if language == "console")
    for step in re.split(r"^\$ ", sessions, flags=re.MULTILINE)[1:]:
        command, shown = re.split(r"(?<!\\)\n", step, maxsplit=1)
        script = ["bash", "-c", command.replace(DOCUMENTED_URL, server)]
        printed = subprocess.run(
            script, env=environment, capture_output=True, text=True, check=True
        )
        assert lines(printed.stdout) == lines(shown)


@each(PAGES)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", prose):
        assert anchor in anchors(page.parent / (target or page.name)), target


def test_every_methods_page_is_linked_from_the_guide():
    guide = (ROOT / "docs" / "choosing.md").read_text(encoding="utf-8")
    pages = [f"methods/{page.name}" for page in PAGES if page.parent.name == "methods"]
    assert set(re.findall(r"methods/[\w-]+\.md", guide)) == set(pages)
