// JupyterLite decodes an uploaded .csv or .txt as UTF-8, which destroys a file in
// Windows-1252 or UTF-16. Keep the bytes, and decode them only to show them.
const PARSED = /\.(ipynb|json)$/i;

function bytesOf(base64) {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

function decode(bytes) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

export function keepUploadedBytes(app) {
  const { contents } = app.serviceManager;

  const save = contents.save.bind(contents);
  contents.save = (path, options = {}) => {
    if (options.format !== "base64" || PARSED.test(path)) return save(path, options);
    // The drive tells text by the ending of `name`, and without a name it stores the
    // bytes. It takes the name from the path, unless that has no ending either.
    const { name: _, ...unnamed } = options;
    const name = path.split("/").pop();
    return save(path, name.lastIndexOf(".") > 0 ? unnamed : { ...unnamed, name });
  };

  const get = contents.get.bind(contents);
  contents.get = async (path, options) => {
    const file = await get(path, options);
    if (options?.format === "text" && file.format === "base64" && file.content !== null) {
      return { ...file, format: "text", content: decode(bytesOf(file.content)) };
    }
    // Python writes a new file in the format in which it finds it, so make that bytes.
    const isNew = !options?.format && file.format === "text" && file.content === "";
    return isNew ? { ...file, format: "base64" } : file;
  };
}
