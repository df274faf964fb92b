// A box for each question that a lesson's text marks with **Predict:**.

import { h } from "../../ui/page/base/dom.js";
import { plain } from "../../ui/page/base/prose.js";
import { shareShortcuts } from "../../ui/page/base/shortcuts.js";
import { fill } from "./answers.js";

const LONGEST_PREDICTION = 500;
const TEX = /\$[^$]*\$/g;
const SYMBOLS = { alpha: "α", theta: "θ", Theta: "Θ", vartheta: "ϑ", Delta: "Δ", times: "×", le: "≤", ge: "≥", infty: "∞" };

/** The text of a node as prose() takes it. */
function wordsOf(node) {
  if (node.nodeName === "MJX-CONTAINER") return `$${node.textContent}$`;
  if (node.nodeName === "SUB") return `_${node.textContent}`;
  return node.hasChildNodes() ? [...node.childNodes].map(wordsOf).join("") : node.textContent;
}

const withoutTex = (words) => words.replace(TEX, (tex) => tex.slice(1, -1).replace(/\\([A-Za-z]+)/g, (_, name) => SYMBOLS[name] ?? name));

/**
 * The predictions in rendered Markdown: each one's question, its key, and the node that its box goes before.
 *
 * The key is the item's number and its words, so that an answer never appears under another question after a
 * lecturer has edited the lesson. It leaves out formulas, whose text changes when they are typeset.
 */
export function findPredictions(root) {
  const isMark = (node, word) => ["STRONG", "B"].includes(node.nodeName) && node.textContent.replace(":", "").trim() === word;
  return [...root.querySelectorAll("strong, b")].filter((mark) => isMark(mark, "Predict")).map((mark) => {
    const rest = [];
    for (let node = mark.nextSibling; node && !isMark(node, "Predict"); node = node.nextSibling) rest.push(node);
    const end = rest.findIndex((node) => isMark(node, "Try"));
    const asked = withoutTex((end < 0 ? rest : rest.slice(0, end)).map(wordsOf).join("")).replace(/\s+/g, " ").replace(/^:/, "").trim();
    const item = mark.closest("li");
    const number = item ? [...item.parentNode.children].indexOf(item) + 1 : 0;
    const words = rest.map(wordsOf).join("").replace(TEX, " ").toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
    return { mark, key: [number, ...words].join(" "), question: asked || "Prediction", before: rest[end] ?? rest.at(-1)?.nextSibling ?? null };
  });
}

function addBox({ mark, key, question, before }, answers) {
  const box = h("textarea.dx-prediction", {
    rows: 1, maxlength: LONGEST_PREDICTION, placeholder: "Your prediction", "aria-label": `Your prediction: ${plain(question)}`, autocomplete: "off",
    oninput: () => answers.keep("predictions", key, { question, text: box.value }),
    ondblclick: (event) => event.stopPropagation(), // JupyterLab would open the cell's source
  });
  shareShortcuts(box);
  mark.parentNode.insertBefore(box, before);
  answers.watch(() => fill(box, answers.all.predictions[key]?.text));
}

/** Give a box to each prediction in the elements that match `selector`, now and whenever more appear. */
export function addPredictionBoxes(selector, answers) {
  let waiting = false;
  function scan() {
    waiting = false;
    for (const text of document.querySelectorAll(selector)) {
      if (!text.querySelector(".dx-prediction")) findPredictions(text).forEach((prediction) => addBox(prediction, answers));
    }
  }
  const scanSoon = () => (waiting ||= Boolean(setTimeout(scan, 100)));
  const observer = new MutationObserver(scanSoon);
  observer.observe(document.body, { childList: true, subtree: true });
  scan();
  return () => {
    observer.disconnect();
    scan();
  };
}
