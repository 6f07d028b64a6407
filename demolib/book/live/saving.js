// When two saves of a file cross, JupyterLite asks her to throw one of them away.
// So a notebook is saved once at a time, and is open in one of the browser's tabs.

export function saveOneAtATime(context) {
  const save = context.save.bind(context);
  let last = Promise.resolve();
  context.save = () => (last = last.then(save, save));
}

// Return a function to call for each notebook that opens.
export function keepToOneTab({ shell }) {
  const channel = new BroadcastChannel(import.meta.url);
  // A tab that answers late must not close a notebook in which she has begun to work.
  const justOpened = new Set();
  const views = (path) => [...shell.widgets("main")].filter((w) => w.context?.path === path);

  channel.onmessage = ({ data: { opening, taken } }) => {
    if (opening && views(opening).length) channel.postMessage({ taken: opening });
    if (taken && justOpened.has(taken)) {
      justOpened.delete(taken);
      views(taken).forEach((view) => view.dispose());
      const name = taken.split("/").pop();
      alert(`${name} is open in another tab. Go on with it there, or close that tab first.`);
    }
  };

  return ({ path }) => {
    justOpened.add(path);
    setTimeout(() => justOpened.delete(path), 5000);
    channel.postMessage({ opening: path });
  };
}
