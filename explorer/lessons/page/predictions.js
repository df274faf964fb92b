// A box for each question that a lesson's text marks with **Predict:**. predictions.py reads the questions.

import { h } from "../../ui/page/base/dom.js";
import { plain } from "../../ui/page/base/prose.js";
import { shareShortcuts } from "../../ui/page/base/shortcuts.js";
import { fill } from "./answers.js";
import { showOffer } from "./offer.js";

const SCAN_DELAY_MS = 100;
const boxed = new WeakMap();

const isMark = (node, word) => ["STRONG", "B"].includes(node?.nodeName) && node.textContent.replace(":", "").trim() === word;
const isFormula = (block) => /^\s*(\$\$|\\begin)/.test(block.textContent) || (block.childNodes.length === 1 && block.firstChild.nodeName === "MJX-CONTAINER");

/** The box follows the question, which is the rest of the mark's paragraph, or else the next paragraph. */
function placeAfterQuestion(mark, box) {
  let words = "";
  for (let node = mark.nextSibling; node; node = node.nextSibling) {
    if (isMark(node, "Try") || isMark(node, "Predict")) return node.before(box);
    if (!node.matches?.(".anchor-link, .jp-InternalAnchorLink")) words += node.textContent;
  }
  let block = mark.parentElement;
  const next = () => block.nextElementSibling;
  const hasMark = (element) => marksIn([element]).length > 0;
  if (!/[^\s:]/.test(words) && next() && !hasMark(next())) block = next();
  while (next() && isFormula(next())) block = next();
  const task = block !== mark.parentElement && [...block.childNodes].find((node) => isMark(node, "Try"));
  if (task) task.before(box);
  else if (block.matches("p, li")) block.append(box);
  else block.after(box);
}

function addBox(mark, question, answers) {
  const field = h("textarea.dx-prediction", {
    rows: 1, placeholder: "Your prediction", "aria-label": `Your prediction: ${plain(question.question)}`, autocomplete: "off",
    oninput: () => answers.keep(question, field.value),
  });
  const offer = h("span.dx-held-answer");
  // On a double click, JupyterLab would open the cell's source.
  const box = h("span.dx-prediction-box", { ondblclick: (event) => event.stopPropagation() }, field, offer);
  shareShortcuts(box);
  placeAfterQuestion(mark, box);
  const stopWatching = answers.watch(() => {
    fill(field, answers.get(question)?.text);
    showOffer(offer, question, answers);
  });
  return () => {
    stopWatching();
    box.remove();
  };
}

const marksIn = (texts) => texts.flatMap((text) => [...text.querySelectorAll("strong, b")]).filter((mark) => isMark(mark, "Predict"));

/** Give the marks in the rendered `texts` the boxes of `questions`, which are in the same order. */
export function addPredictionBoxes(texts, questions, answers) {
  marksIn(texts).slice(0, questions.length).forEach((mark, index) => {
    const question = questions[index];
    if (boxed.get(mark)?.id === question.id) return;
    boxed.get(mark)?.remove();
    boxed.set(mark, { id: question.id, remove: addBox(mark, question, answers) });
  });
}

/** Call `scan` now and soon after the content of `root` changes, until the returned function is called. */
export function keepScanning(root, scan) {
  let timer;
  const observer = new MutationObserver(() => {
    timer ??= setTimeout(() => {
      timer = undefined;
      scan();
    }, SCAN_DELAY_MS);
  });
  observer.observe(root, { childList: true, subtree: true });
  scan();
  return () => {
    observer.disconnect();
    scan();
  };
}
