// A lesson in JupyterLab, where no script of ours runs around the exercises.

import { h } from "../../ui/page/base/dom.js";
import { openAnswers } from "./notebook_answers.js";
import { addPredictionBoxes, keepScanning } from "./predictions.js";

const NOTEBOOK = Symbol.for("dendrite-explorer-notebook");
const WIDGET = "application/vnd.jupyter.widget-view+json";
const RESULTS = { right: "right", wrong: "not right", unread: "not a number" };

class Notebook {
  constructor(context, answers) {
    this.context = context;
    this.answers = answers;
    /** The exercises that have been shown, by id. */
    this.exercises = new Map();
    /** The text cells that the kernel has last read, and the predictions of each. */
    this.read = { texts: [], predictions: [] };
    this.askedAbout = "";
    this.roots = new WeakSet();
    answers.watch(() => this.saveOtherAnswers());
  }

  get cells() {
    return [...(this.context.model?.cells ?? [])];
  }

  /** Take in an exercise's view. The newest one speaks to the kernel, since an older one's kernel may be gone. */
  meet(model, element, question) {
    this.exercises.set(question.id, question);
    this.answers.meet(question);
    this.saveOtherAnswers();
    this.model = model;
    this.askedAbout = "";
    model.on("msg:custom", (read) => this.takePredictions(read));
    this.askAboutPredictions();
    // An output is rendered before it is put on the page.
    const arrival = new ResizeObserver(() => {
      const root = element.closest(".jp-Notebook");
      if (!root) return;
      arrival.disconnect();
      this.root = root;
      if (!this.roots.has(root)) keepScanning(root, () => this.addBoxes(root));
      this.roots.add(root);
    });
    arrival.observe(element);
  }

  get askingCells() {
    return this.cells.filter(({ type, sharedModel }) => type === "markdown" && sharedModel.getSource().includes("Predict"));
  }

  askAboutPredictions() {
    const texts = this.askingCells.map(({ sharedModel }) => sharedModel.getSource());
    const wording = JSON.stringify(texts);
    if ([this.askedAbout, JSON.stringify(this.read.texts)].includes(wording)) return;
    this.askedAbout = wording;
    this.model.send({ type: "predictions", texts });
  }

  takePredictions(read) {
    this.read = read;
    const { browser } = this.answers;
    const questions = read.predictions.flat().map((question) => this.answers.inLesson(question));
    const elsewhere = browser.course.questions.filter(({ lesson }) => lesson !== questions[0]?.lesson);
    browser.setCourse({ ...browser.course, questions: [...elsewhere, ...questions] });
    questions.forEach((question) => this.answers.meet(question));
    if (this.root) this.addBoxes(this.root);
  }

  addBoxes(root) {
    this.askAboutPredictions();
    const { cells, askingCells: asking } = this;
    // JupyterLab draws only the cells in view, and tells each one's place.
    for (const element of root.querySelectorAll(".jp-MarkdownCell[data-windowed-list-index]")) {
      const index = asking.indexOf(cells[element.dataset.windowedListIndex]);
      if (index < 0 || asking[index].sharedModel.getSource() !== this.read.texts[index]) continue;
      addPredictionBoxes([...element.querySelectorAll(".jp-MarkdownOutput")], this.read.predictions[index], this.answers);
    }
  }

  /** Every output, as its cell's list, its place there and its data. */
  get outputs() {
    return this.cells.flatMap(({ outputs }) => Array.from({ length: outputs?.length ?? 0 }, (_, index) => ({ outputs, index, data: outputs.get(index).data })));
  }

  outputsWith(html) {
    return this.outputs.filter(({ data }) => String(data["text/html"]).includes(html));
  }

  copiesOf({ id }) {
    const escaped = id.replace(/[&<>"']/g, (sign) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#x27;" })[sign]);
    return this.outputsWith(`class="dx-saved-exercise" data-id="${escaped}"`);
  }

  /**
   * Write an exercise's plain copy into the open notebook. The kernel updates that output too, but after a reload
   * JupyterLab ignores its updates, and the notebook would be saved with an old answer.
   */
  saveCopy(question, data) {
    this.copiesOf(question).forEach((copy) => rewrite(copy, data));
    this.saveOtherAnswers();
  }

  /** Predictions, and exercises inside another widget, have no copy of their own. One more output lists them. */
  saveOtherAnswers() {
    const questions = [...this.read.predictions.flat(), ...[...this.exercises.values()].filter((each) => !this.copiesOf(each).length)];
    const answered = questions.map((question) => ({ ...question, ...this.answers.get(question) })).filter(({ text }) => text?.trim());
    const [list] = this.outputsWith('class="dx-saved-answers"');
    if (list) rewrite(list, listOf(answered));
    else if (answered.length) this.outputs.filter(({ data }) => WIDGET in data).at(-1)?.outputs.add({ output_type: "display_data", data: listOf(answered), metadata: {} });
  }
}

function rewrite({ outputs, index, data: old }, data) {
  if (String(old["text/html"]) !== data["text/html"]) outputs.set(index, { output_type: "display_data", data, metadata: {} });
}

function listOf(answered) {
  const lines = answered.map(({ group, name, question, text, result }) => ({
    title: `${group === "exercises" ? "Exercise" : "Prediction"} ${name}.`,
    question,
    text,
    result: group === "exercises" ? ` (${RESULTS[result] ?? "not checked"})` : "",
  }));
  const paragraphs = lines.map(({ title, question, text, result }) =>
    h("p", {}, h("strong", {}, title), ` ${question}`, h("br"), h("strong", {}, "Answer:"), " ", h("code", {}, text), result));
  return {
    "text/html": h("div.dx-saved-answers", {}, paragraphs).outerHTML,
    "text/plain": lines.map(({ title, question, text, result }) => `${title} ${question}\nAnswer: ${text}${result}`).join("\n"),
  };
}

/**
 * The JupyterLab notebook that shows a widget, or undefined anywhere else.
 * @returns {Promise<Notebook> | undefined}
 */
export function notebookOf({ widget_manager: manager }, browserAnswers) {
  const context = manager?.context;
  if (!context?.model?.setMetadata) return undefined;
  // Each widget loads its own copy of this module.
  return (context[NOTEBOOK] ??= openAnswers(manager, browserAnswers).then((answers) => new Notebook(context, answers)));
}
