// Loads modules that arrive as text, since a widget has no address to import them from.

/**
 * The default export of the last module. Each imports the earlier ones as "module:" and their index.
 * @param {string[]} sources
 */
export async function link(sources) {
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
