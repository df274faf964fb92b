// An exercise in JupyterLab, where no script of ours runs around it.

import { addPredictionBoxes } from "./predictions.js";

const WATCHING = Symbol.for("dendrite-explorer-predictions");

/** The first exercise that is shown gives the predictions in the lessons' text cells their boxes. */
export function addBoxesToNotebooks(answers) {
  window[WATCHING] ??= addPredictionBoxes(".jp-Notebook:has(.dx-exercise) .jp-MarkdownOutput", answers);
}

/**
 * Write an exercise's plain copy into the open notebook. The kernel updates that output too, but after a reload
 * JupyterLab ignores its updates, and the notebook would be saved with an old answer.
 */
export function updateSavedCopy(model, name, data) {
  for (const { outputs } of model.widget_manager?.context?.model?.cells ?? []) {
    for (let index = 0; index < (outputs?.length ?? 0); index++) {
      const html = String(outputs.get(index).data["text/html"]);
      if (html.includes("dx-saved-exercise") && html.includes(`>Exercise ${name}.<`) && html !== data["text/html"]) {
        outputs.set(index, { output_type: "display_data", data, metadata: {} });
      }
    }
  }
}
