// Files go to the kernel in pieces.

import { sessionEnd } from "../base/connection.js";
import { h } from "../base/dom.js";

const PIECE_BYTES = 1 << 20;

/** Send files one by one; `kind` is "pictures" or "setup". */
async function upload(kernel, files, kind, fresh, report) {
  const most = kernel.model.get("_shell").mostBytes[kind];
  await kernel.ask("files", { fresh });
  for (const file of files) {
    try {
      if (file.size > most) {
        throw new Error(`it has ${(file.size / 1e6).toFixed(1)} MB, and the limit is ${Math.floor(most / 1e6)} MB`);
      }
      for (let offset = 0; offset < file.size; offset += PIECE_BYTES) {
        report?.(`Sending ${file.name}: ${Math.floor((100 * offset) / file.size)}%`);
        await kernel.ask("piece", { offset }, [await file.slice(offset, offset + PIECE_BYTES).arrayBuffer()]);
      }
      report?.(`Reading ${file.name}…`);
      await kernel.ask(kind, { name: file.name });
    } catch (error) {
      await kernel.ask("refused", { name: file.name, reason: error.message });
    }
  }
}

/** A hidden file input that uploads what is chosen. `report` is called with the progress as text, and with "" at the end. */
export function filePicker(kernel, kind, fresh, attributes, report = null) {
  const input = h("input", { type: "file", hidden: true, ...attributes });
  input.addEventListener("change", async () => {
    const files = [...input.files];
    input.value = "";
    input.dataset.busy = "true";
    await Promise.race([upload(kernel, files, kind, fresh, report), sessionEnd]);
    report?.("");
    delete input.dataset.busy;
  });
  return input;
}
