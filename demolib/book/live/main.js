// What the book adds to JupyterLite. The application announces itself by setting
// window.jupyterapp, just before it starts.
import { keepOpenFilesInAddress } from "./address.js";
import { downloadWhatIsOnScreen } from "./download.js";
import { sendLinksToSite } from "./links.js";
import { mirrorFilesIfUnmounted } from "./mirror.js";
import { keepToOneTab, saveOneAtATime } from "./saving.js";
import { keepUploadedBytes } from "./uploads.js";

function extend(app) {
  sendLinksToSite(app);
  keepUploadedBytes(app);
  downloadWhatIsOnScreen(app);
  keepOpenFilesInAddress(app);
  foldFilesOnAPhone(app);
  const claim = keepToOneTab(app);
  forEachNotebook(app, (context) => {
    claim(context);
    saveOneAtATime(context);
    mirrorFilesIfUnmounted(app, context);
  });
}

function forEachNotebook({ shell }, action) {
  const seen = new WeakSet();
  function findNew() {
    for (const { context } of shell.widgets("main")) {
      if (!context?.path.endsWith(".ipynb") || seen.has(context)) continue;
      seen.add(context);
      action(context);
    }
  }
  shell.currentChanged.connect(findNew);
  shell.layoutModified.connect(findNew);
}

// JupyterLite shows the list of files as it opens a notebook, and that fills a phone.
function foldFilesOnAPhone({ commands, shell }) {
  function fold(_, { id, result }) {
    if (id !== "docmanager:show-in-file-browser") return;
    commands.commandExecuted.disconnect(fold);
    result.then(() => shell.collapseLeft());
  }
  if (innerWidth < 700) commands.commandExecuted.connect(fold);
}

if (window.jupyterapp) {
  extend(window.jupyterapp);
} else {
  Object.defineProperty(window, "jupyterapp", {
    configurable: true,
    set(app) {
      Object.defineProperty(window, "jupyterapp", { value: app });
      extend(app);
    },
  });
}
