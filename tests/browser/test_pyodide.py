"""Run the notebooks in JupyterLite. docs/publishing.md says how to set this up."""

from pathlib import PurePosixPath

import nbformat
import pandas as pd
import pytest
from playwright.sync_api import expect

import demolib

pytestmark = pytest.mark.pyodide

# Run code in the open notebook's kernel, and list its errors and warnings.
EXECUTE = """async code => {
  const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
  const request = kernel.requestExecute({ code, stop_on_error: false }), faults = [];
  request.onIOPub = ({ content }) => {
    if (content.ename) faults.push(content.traceback.join('\\n'));
    if (content.name === 'stderr') faults.push(content.text);
  };
  await request.done;
  return faults;
}"""


@pytest.fixture(scope="module")
def live(site, browser, run_all):
    """One kernel for all the notebooks, since starting it takes longer than most."""
    assert (site.folder / "lite/static/pyodide").is_dir(), "build with LOCAL_PYODIDE"
    page = browser.new_page()
    page.goto(f"{site.url}/lite/lab/index.html?path=chapters/brass/reproduction.ipynb")
    # On a slow machine, matplotlib says that it is listing the fonts.
    assert [fault for fault in run_all(page) if "font cache" not in fault] == []
    return page


def test_it_is_pyodide_and_an_error_is_noticed(live):
    (fault,) = live.evaluate(EXECUTE, "import sys; raise ValueError(sys.platform)")
    assert "emscripten" in fault


def test_a_workbook_can_be_read(live):
    code = (
        "import demolib, pandas\n"
        "rates = pandas.read_csv('/drive/data/examples/fertility.csv')\n"
        "rates.to_excel('/tmp/rates.xlsx', index=False)\n"
        "demolib.graduate('/tmp/rates.xlsx')"
    )
    assert live.evaluate(EXECUTE, code) == []


def test_a_notebook_and_its_solutions_run_in_the_browser(site, live, notebook):
    cells = nbformat.read(site.folder / "_sources" / notebook, 4).cells
    folder = PurePosixPath("/drive", notebook).parent
    steps = [f"import os; os.chdir('{folder}')", "%reset -f"]
    for code in [*steps, *(cell.source for cell in cells if cell.cell_type == "code")]:
        faults = live.evaluate(EXECUTE, code)
        assert not faults, "\n".join([code, *faults])


def outputs(live, words):
    """What the first cell that has these words shows."""
    return live.go_to(words).locator(".jp-OutputArea")


def test_a_student_does_an_exercise(lab, run_all):
    live = lab("toolkit/life-tables")
    assert [fault for fault in run_all(live.page) if "font cache" not in fault] == []
    assert "Correct." not in str([cell.get("outputs") for cell in live.cells()])
    for answer, reply in [("99", "Not yet. It is too high."), ("36.4", "Correct.")]:
        live.type_over(
            "# Your answer here\ne1 = ", f"# Your answer here\ne1 = {answer}"
        )
        live.page.keyboard.press("Shift+Enter")
        live.page.keyboard.press("Shift+Enter")
        expect(outputs(live, "check_answer(e1")).to_have_text(reply)


@pytest.mark.parametrize("plain_http", [False, True], ids=["localhost", "classroom"])
def test_her_own_file_goes_in_and_the_result_comes_out(lab, plain_http):
    live = lab("toolkit/rates", plain_http=plain_http)
    assert live.page.evaluate("'serviceWorker' in navigator") != plain_http
    years = range(1700, 1800)
    text = "año;bautismos\r\n" + "".join(f"{year};40\r\n" for year in years)
    here = demolib.reconstruct(pd.DataFrame({"year": years, "baptisms": 40}), e0=30)
    alive = str(round(here.population[1799]))
    code = "import demolib\nmine = demolib.reconstruct('{}', e0=30)\n"
    code += "mine.to_csv('out.csv', index_label='año', encoding='cp1252')\n"
    code += "print(round(mine.population[1799]))"
    for encoding in ("cp1252", "utf-16"):
        live.upload(f"{encoding}.csv", text.encode(encoding))
        live.type_over("import ", code.format(f"{encoding}.csv"))
        live.page.keyboard.press("Control+Enter")
        expect(outputs(live, f"{encoding}.csv")).to_have_text(alive, timeout=180_000)
    expect(live.listed("out.csv")).to_be_visible()
    assert live.download_from_list("out.csv")[1].startswith("año,".encode("cp1252"))

    live.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    assert live.page.evaluate(EXECUTE, "open('cp1252.csv'); open('out.csv')") == []
