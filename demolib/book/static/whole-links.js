// The build cannot know where the site will stand, so a notebook's links to it are
// relative. Make them whole as it is downloaded, and they will work from any folder.
const RELATIVE = /\]\(([^\s():#]+\.(?:html|whl)(?:#[^\s()]*)?)\)/g;

// Give the address of a file that holds the notebook. Its links start from `base`.
export function fileWithWholeLinks(notebook, base) {
  const whole = (_, link) => `](${new URL(link, base)})`;
  for (const cell of notebook.cells) {
    if (cell.cell_type !== "markdown") continue;
    cell.source = [cell.source].flat().map((text) => text.replace(RELATIVE, whole));
  }
  const text = JSON.stringify(notebook, null, 1);
  return URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
}
