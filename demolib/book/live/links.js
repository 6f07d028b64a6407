// A notebook links to the book's pages as its own page does: ../reference/api.html.
// JupyterLite would look for that among its files. Open it on the site, in a new tab.
export const SITE = new URL("../../", import.meta.url).href;
const PAGE = /^chapters\/.*\.(html|md)$/; // .md in notebooks saved under version 0.2

export function sendLinksToSite(app) {
  const { contents } = app.serviceManager;
  const getDownloadUrl = contents.getDownloadUrl.bind(contents);
  contents.getDownloadUrl = async (path) =>
    PAGE.test(path) ? SITE + path.replace(/\.md$/, ".html") : getDownloadUrl(path);

  function leaveToBrowser(event) {
    const link = event.target.closest?.(".jp-RenderedMarkdown a[href]");
    if (!link?.href.startsWith(`${SITE}chapters/`)) return;
    link.target = "_blank";
    event.stopPropagation();
  }
  addEventListener("click", leaveToBrowser, { capture: true });
}
