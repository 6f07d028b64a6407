// What the book adds to JupyterLite. The application announces itself by setting
// window.jupyterapp, just before it starts.
import { keepOpenFilesInAddress } from "./address.js";
import { downloadWhatIsOnScreen } from "./download.js";
import { sendLinksToSite } from "./links.js";
import { mirrorFilesIfUnmounted } from "./mirror.js";
import { keepUploadedBytes } from "./uploads.js";

function extend(app) {
  sendLinksToSite(app);
  keepUploadedBytes(app);
  downloadWhatIsOnScreen(app);
  keepOpenFilesInAddress(app);
  mirrorFilesIfUnmounted(app);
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
