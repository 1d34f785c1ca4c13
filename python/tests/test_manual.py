"""The manual's Python runs, and its links lead somewhere. manual.rs runs its commands and its Rust."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CRATE_README = ROOT / "crates/planum/README.md"
PAGES = sorted(
    [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "bench/README.md", CRATE_README]
)
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def blocks(page, language):
    return [code for kind, code in BLOCK.findall(page.read_text("utf-8")) if kind == language]


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def links(page):
    """The file and the anchor of each relative link and picture."""
    text = re.sub(r"`[^`\n]*`", "", prose(page))
    for target in re.findall(r'(?:\]\(|\b(?:src|href)=")([^)"\s]+)', text):
        if not re.match(r"\w+:", target):
            file, _, anchor = target.partition("#")
            yield (page.parent / file).resolve() if file else page, anchor


def anchors(page):
    """Those that GitHub gives to the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def each_of(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


@each_of([page for page in PAGES if blocks(page, "python")])
def test_the_python_examples_run(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    exec("\n".join(blocks(page, "python")), {})  # noqa: S102


@each_of([ROOT / "README.md", ROOT / "docs/python.md"])
def test_the_python_examples_are_found(page):
    assert blocks(page, "python")


# The crate's README is a doctest.
@each_of([page for page in PAGES if blocks(page, "rust") and page != CRATE_README])
def test_the_rust_examples_are_among_the_tests(page):
    tests = (ROOT / "crates/planum-cli/tests/manual.rs").read_text("utf-8")
    for code in blocks(page, "rust"):
        assert "".join(code.split()) in "".join(tests.split()), f"manual.rs lacks\n{code}"


@each_of(PAGES)
def test_every_link_leads_somewhere(page):
    broken = [
        f"{file}#{anchor}"
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert not broken


@each_of(PAGES)
def test_every_picture_is_described(page):
    assert not re.findall(r'!\[\s*\]\(.*|<img(?![^>]*\balt="[^"]).*', prose(page))


def test_every_picture_is_shown_and_the_readme_lists_every_page():
    linked = {file for page in PAGES for file, _ in links(page)}
    assert not {file for file in (ROOT / "docs").rglob("*") if file.is_file()} - linked
    assert not set(ROOT.glob("docs/*.md")) - {file for file, _ in links(ROOT / "README.md")}
