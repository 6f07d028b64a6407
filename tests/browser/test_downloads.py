"""A reader who has only the site can get the library and run a notebook."""

import json
import re
import zipfile

import pytest


def download(page, link):
    with page.expect_download() as started:
        link.click()
    return started.value.suggested_filename, started.value.path()


def test_the_start_page_installs_the_files_that_it_offers(site, visit):
    page = visit(f"{site.url}/chapters/course/start.html")
    commands = page.locator("#on-your-own-computer pre").inner_text()
    wheel = re.search(r"pip install \./(\S+\.whl) jupyterlab", commands)[1]

    name, path = download(page, page.get_by_role("link", name="the library’s wheel"))
    assert name == wheel
    assert "demolib/_book/data/examples/kin.csv" in zipfile.ZipFile(path).namelist()

    _, path = download(page, page.get_by_role("link", name="the student’s copy"))
    copy = zipfile.ZipFile(path)
    assert f"demography-student/{wheel}" in copy.namelist()
    notebook = copy.read("demography-student/chapters/toolkit/life-tables.ipynb")
    assert b"e1 = ..." in notebook and b"36.4" not in notebook


@pytest.mark.parametrize("way", [".launch a[download]", ".btn-download-source-button"])
def test_a_downloaded_notebook_has_its_chapters_name_and_leads_back(site, visit, way):
    page = visit(f"{site.url}/chapters/brass/method.html")
    page.get_by_role("button", name="Download this page").click()
    name, path = download(page, page.locator(way))
    assert name == "brass-method.ipynb"
    cells = json.loads(path.read_text("utf-8"))["cells"]
    assert "jupyter lab brass-method.ipynb" in "".join(cells[0]["source"])
    text = "".join("".join(c["source"]) for c in cells if c["cell_type"] == "markdown")
    links = {link.split("#")[0] for link in re.findall(r"\]\((\S+?)\)", text)}
    assert any(link.endswith(".whl") for link in links)
    for link in links:
        assert link.startswith(site.url)
        assert page.request.head(link).ok, link
