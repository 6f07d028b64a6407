// JupyterLite downloads a file as it was last saved. Make every way of downloading
// give what is on the screen.
const SAVE_AND_DOWNLOAD = "book:save-and-download"; // lite.py puts it in the toolbar
const READ_THE_SAVED_FILE = [
  "filebrowser:download",
  "filebrowser:duplicate",
  "filebrowser:open-browser-tab",
];

export function downloadWhatIsOnScreen({ commands, shell }) {
  commands.addCommand(SAVE_AND_DOWNLOAD, {
    label: "Save and download",
    caption: "Download this notebook as it is on the screen, to keep or to hand in",
    execute: async () => {
      const context = shell.currentWidget?.context;
      if (!context?.path.endsWith(".ipynb")) return;
      await context.ready;
      // Download first, so that her work gets out even if the browser cannot store it.
      const file = new Blob([context.model.toString()], { type: "application/x-ipynb+json" });
      const link = document.createElement("a");
      link.href = URL.createObjectURL(file);
      link.download = context.model.getMetadata("download_as") ?? context.path.split("/").pop();
      link.click();
      await context.save();
    },
  });

  const execute = commands.execute.bind(commands);
  commands.execute = (id, args) => {
    if (!READ_THE_SAVED_FILE.includes(id)) return execute(id, args);
    const unsaved = [...shell.widgets("main")].filter((w) => w.context?.model.dirty);
    return Promise.all(unsaved.map((w) => w.context.save())).then(() => execute(id, args));
  };
}
