// Loads modules that arrive as text, since a widget has no address to import them from.

/**
 * The default export of the last module. Each imports the earlier ones as "module:" and their index.
 * @param {string[]} sources
 */
async function link(sources) {
  const addresses = [];
  for (const source of sources) {
    const text = source.replace(/ from "module:(\d+)";/g, (_, index) => ` from "${addresses[index]}";`);
    addresses.push(URL.createObjectURL(new Blob([text], { type: "text/javascript" })));
  }
  try {
    return (await import(addresses.at(-1))).default;
  } finally {
    addresses.forEach((address) => URL.revokeObjectURL(address));
  }
}

/**
 * A widget that is ready at once, and waits for its modules only to render. In JupyterLab, anywidget drops all
 * messages to a widget that took more than two seconds to load, as it can on a busy computer.
 * @param {string[]} sources
 */
export function widget(sources) {
  const loading = link(sources);
  return { render: async (context) => (await loading).render(context) };
}
