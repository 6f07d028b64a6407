// JupyterLite downloads a file as it was last saved. Make every way of downloading
// give what is on the screen.
import { fileWithWholeLinks } from "../../_static/whole-links.js";
import { SITE } from "./links.js";

const SAVE_AND_DOWNLOAD = "book:save-and-download"; // lite.py puts it in the toolbar
const READ_THE_SAVED_FILE = [
  "filebrowser:download",
  "filebrowser:duplicate",
  "filebrowser:open-browser-tab",
];

// The book's method.ipynb becomes brass-method.ipynb, unless she has renamed it.
function nameOf(context) {
  const name = context.path.split("/").pop();
  const withChapter = context.model.getMetadata("download_as");
  return withChapter?.endsWith(`-${name}`) ? withChapter : name;
}

export function downloadWhatIsOnScreen({ commands, shell }) {
  commands.addCommand(SAVE_AND_DOWNLOAD, {
    label: "Save and download",
    caption: "Download this notebook as it is on the screen, to keep or to hand in",
    execute: async () => {
      const context = shell.currentWidget?.context;
      if (!context?.path.endsWith(".ipynb")) return;
      await context.ready;
      // Download first, so that her work gets out even if the browser cannot store it.
      const link = document.createElement("a");
      link.href = fileWithWholeLinks(context.model.toJSON(), SITE + context.path);
      link.download = nameOf(context);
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
