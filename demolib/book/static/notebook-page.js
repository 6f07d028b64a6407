// A link to a solution opens it.
function openSolution() {
  const target = document.getElementById(location.hash.slice(1));
  if (target?.matches("details.solution")) target.open = true;
}
openSolution();
addEventListener("hashchange", openSolution);

async function downloadWithWholeLinks(address) {
  const { fileWithWholeLinks } = await import("./whole-links.js");
  return fileWithWholeLinks(await (await fetch(address)).json(), address);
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
