// A link to a solution opens it.
function openSolution() {
  const target = document.getElementById(location.hash.slice(1));
  if (target?.matches("details.solution")) target.open = true;
}
openSolution();
addEventListener("hashchange", openSolution);

// The build cannot know where the site will stand, so a notebook's links to it are
// relative. Make them whole as it is downloaded, and they will work from any folder.
async function downloadWithWholeLinks(address) {
  const notebook = await (await fetch(address)).json();
  const relative = /\]\(([^\s():#]+\.(?:html|whl)(?:#[^\s()]*)?)\)/g;
  const whole = (_, link) => `](${new URL(link, address)})`;
  for (const cell of notebook.cells) {
    if (cell.cell_type !== "markdown") continue;
    cell.source = cell.source.map((line) => line.replace(relative, whole));
  }
  const text = JSON.stringify(notebook, null, 1);
  return URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
}

const notebookLinks = ".launch a[download], .btn-download-source-button[href$='.ipynb']";
for (const link of document.querySelectorAll(notebookLinks)) {
  link.addEventListener("click", async (event) => {
    if (location.protocol === "file:") return; // a script may not read the file there
    event.preventDefault();
    const copy = document.createElement("a");
    copy.download = decodeURIComponent(link.href.split("/").pop());
    copy.href = await downloadWithWholeLinks(link.href).catch(() => link.href);
    copy.click();
  });
}
