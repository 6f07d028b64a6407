// JupyterLite opens the files that its address names, and then forgets them. Keep the
// open files in the address, so that a reload brings them back.
export async function keepOpenFilesInAddress(app) {
  const { shell } = app;

  function record() {
    // The file that is named last opens in front.
    const behind = [...shell.widgets("main")].filter((w) => w !== shell.currentWidget);
    const paths = [...behind, shell.currentWidget].map((w) => w?.context?.path);
    const address = new URL(location.href);
    address.searchParams.delete("path");
    for (const path of new Set(paths.filter(Boolean))) {
      address.searchParams.append("path", path);
    }
    if (address.href !== location.href) history.replaceState(history.state, "", address);
  }

  await app.restored;
  shell.currentChanged.connect(record);
  shell.layoutModified.connect(record);
  // A renamed file's widget learns its new path from this same signal.
  app.serviceManager.contents.fileChanged.connect(() => setTimeout(record));
  record();
}
