// Python reaches JupyterLite's files through a service worker, and a browser allows none
// on plain http. There, copy the files of a notebook's folder into its kernel before a
// cell runs, and copy back what the cell wrote. mirror.py is the other half.
const PYTHON = '__import__("importlib").import_module("demolib.book.mirror")';

export async function mirrorFilesIfUnmounted(app, context) {
  if (await navigator.serviceWorker?.getRegistration()) return;
  new Mirror(app.serviceManager.contents, context);
}

class Mirror {
  files = new Map(); // by name, as the file browser has them
  sent = new Map(); // by name, as the kernel has them

  constructor(contents, context) {
    this.contents = contents;
    this.context = context;
    const session = context.sessionContext;
    session.kernelChanged.connect(() => this.attach(session.session?.kernel));
    session.statusChanged.connect((_, status) => {
      if (status.endsWith("restarting")) this.sent = new Map();
    });
    this.attach(session.session?.kernel);

    // One reading at a time, so that an older one cannot overtake a newer.
    let reading = Promise.resolve();
    const refresh = () => (reading = reading.then(() => this.read()).catch(console.warn));
    contents.fileChanged.connect(refresh);
    context.disposed.connect(() => contents.fileChanged.disconnect(refresh));
    refresh();
  }

  get folder() {
    return this.context.path.slice(0, this.context.path.lastIndexOf("/") + 1);
  }

  // Hold the files ready, because a cell that is about to run cannot wait for them.
  async read() {
    const listing = await this.contents.get(this.folder.slice(0, -1), { content: true });
    const files = new Map();
    for (const { name, path, type, last_modified } of listing.content) {
      if (type === "directory" || name.endsWith(".ipynb")) continue;
      let file = this.files.get(name);
      if (file?.last_modified !== last_modified) {
        file = await this.contents.get(path, { content: true });
      }
      files.set(name, file);
    }
    this.files = files;
  }

  attach(kernel) {
    if (!kernel) return;
    this.sent = new Map();
    const execute = kernel.requestExecute.bind(kernel);
    const quietly = (call) =>
      execute({ code: `${PYTHON}.${call}`, store_history: false, stop_on_error: false });
    kernel.requestExecute = (...request) => {
      this.send(quietly);
      const cell = execute(...request);
      cell.done.then(() => this.fetch(quietly)).catch(() => {}); // a restart cancels it
      return cell;
    };
  }

  send(quietly) {
    const changes = {};
    for (const name of this.sent.keys()) {
      if (!this.files.has(name)) changes[name] = null;
    }
    for (const [name, file] of this.files) {
      if (this.sent.get(name) !== file) changes[name] = [file.format, file.content];
    }
    if (Object.keys(changes).length === 0) return;
    const before = this.sent;
    this.sent = this.files;
    // Text in JSON's quotation marks is also a string in Python.
    const call = quietly(`receive(${JSON.stringify(JSON.stringify(changes))})`);
    call.onReply = (reply) => {
      if (reply.content.status !== "ok") this.sent = before;
    };
  }

  async fetch(quietly) {
    let printed = "";
    const call = quietly("report()");
    call.onIOPub = ({ content }) => {
      if (content.name === "stdout") printed += content.text;
    };
    await call.done;
    for (const [name, content] of Object.entries(JSON.parse(printed || "{}"))) {
      await this.contents.save(this.folder + name, { type: "file", format: "base64", content });
    }
  }
}
