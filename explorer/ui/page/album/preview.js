// Show, then store: what was read from the visitor's files, and the choices that change it.

import { thumbnailCanvas } from "./thumbnail.js";
import { button, differs, h, setText } from "../base/dom.js";

const counted = (count) => (count === 1 ? "1 picture" : `${count.toLocaleString("en")} pictures`);
const labelled = (text, ...inputs) => h("label.dx-toggle", {}, text, ...inputs);

/** Fill a list with [value, text] pairs. It shows only if there is a choice. */
function offer(select, options, value) {
  if (differs(select, options)) select.replaceChildren(...options.map(([key, text]) => h("option", { value: key }, text)));
  select.value = value;
  select.parentElement.hidden = options.length < 2;
}

/** One file. Its controls are made once, so that they keep the focus. */
class FileCard {
  constructor(choose) {
    this.choose = choose;
    const list = (name, parse = (text) => text) => h("select", { onchange: ({ target }) => choose({ [name]: parse(target.value) }) });
    const tick = (name) => h("input", { type: "checkbox", onchange: ({ target }) => choose({ [name]: target.checked }) });
    const whole = (name, least, change) =>
      h("input", { type: "number", min: least, max: 64, required: true, "aria-label": name, onchange: ({ target }) => target.reportValidity() && change() });
    this.title = h("strong");
    this.note = h("span");
    this.part = list("part");
    this.reading = list("reading");
    this.shapes = list("shape", JSON.parse);
    this.sides = ["Rows", "Columns"].map((name) => whole(name, 1, () => choose({ shape: this.sides.map((side) => Number(side.value)) })));
    this.anyShape = h("span.dx-toggle", {}, "Grid", this.sides[0], "rows ×", this.sides[1], "columns");
    this.invert = tick("invert");
    this.transpose = tick("transpose");
    this.threshold = h("input", {
      type: "range", min: 0.05, max: 0.95, step: 0.05,
      oninput: () => this.fillThreshold(), onchange: () => choose({ threshold: Number(this.threshold.value) }),
    });
    this.asGrey = button("Read as shades of grey", () => choose({ threshold: 0.5 }));
    this.first = whole("Pick the first", 0, () => choose({ pick: Number(this.first.value) }));
    this.eachLabel = button("One of each label", () => choose({ pick: "each label" }));
    const turn = (step) => choose({ start: Math.max(this.file.start + step * this.page, 0) });
    this.earlier = button("Earlier", () => turn(-1));
    this.later = button("Later", () => turn(1));
    this.range = h("span.dx-range");
    this.picking = h("div.dx-row", {}, labelled("Pick the first", this.first), this.eachLabel,
      button("None", () => choose({ pick: [] })), this.range, this.earlier, this.later);
    this.pictures = h("div.dx-candidates", { role: "group", "aria-label": "Pictures to pick" });
    const choices = h("div.dx-row", {}, labelled("Part", this.part), labelled("Read as", this.reading), labelled("Grid", this.shapes),
      this.anyShape, labelled(this.invert, "Invert"), labelled(this.transpose, "Transpose"), labelled("Threshold", this.threshold), this.asGrey);
    this.element = h("div.dx-file", { role: "group" }, h("div", {}, h("p", {}, this.title, " ", this.note), choices, this.picking), this.pictures);
  }

  fillThreshold() {
    this.threshold.style.setProperty("--filled", String((Number(this.threshold.value) - 0.05) / 0.9));
  }

  toggle(position) {
    const { picked } = this.file;
    // Kept here as well, so that quick clicks add up before the kernel answers.
    this.file = { ...this.file, picked: picked.includes(position) ? picked.filter((one) => one !== position) : [...picked, position] };
    this.choose({ pick: this.file.picked });
  }

  show(file, page) {
    if (!differs(this.element, file)) return;
    this.file = file;
    this.page = page;
    const { choices, shape, total, start, problem } = file;
    this.element.setAttribute("aria-label", file.name);
    this.element.dataset.single = String(total <= 1);
    setText(this.title, file.name);
    setText(this.note, problem || file.note);
    this.note.className = problem ? "dx-problem" : "";
    offer(this.part, [...file.parts].sort().map((name) => [name, name]), file.parts[0]);
    offer(this.reading, file.readings, file.reading);
    offer(this.shapes, file.shapes.map((one) => [JSON.stringify(one), `${one[0]} rows × ${one[1]} columns`]), JSON.stringify(shape));
    this.anyShape.hidden = !file.any_shape;
    this.sides.forEach((side, at) => (side.value = (choices.shape ?? shape)?.[at] ?? ""));
    [this.invert.checked, this.transpose.checked] = [choices.invert, choices.transpose];
    this.threshold.value = choices.threshold ?? 0.5;
    this.fillThreshold();
    this.invert.parentElement.hidden = !total;
    this.transpose.parentElement.hidden = !(total && file.is_table);
    this.threshold.parentElement.hidden = !(total && file.is_grey);
    this.asGrey.hidden = !(problem && file.is_grey && file.is_table && choices.threshold == null);
    this.picking.hidden = total <= 1 || Boolean(problem);
    this.first.value = file.picked.every((position, at) => position === at) ? file.picked.length : "";
    this.eachLabel.hidden = !file.has_labels;
    setText(this.range, `Showing ${start + 1} to ${Math.min(start + page, total)} of ${total.toLocaleString("en")}`);
    this.range.hidden = this.earlier.hidden = this.later.hidden = total <= page;
    [this.earlier.disabled, this.later.disabled] = [start === 0, start + page >= total];
    this.showPictures(file);
  }

  showPictures({ shown, grid, picked }) {
    if (differs(this.pictures, [shown, grid])) {
      const focused = [...this.pictures.children].indexOf(document.activeElement);
      this.pictures.replaceChildren(...shown.map(([position, name, pixels]) =>
        h("button.dx-thumbnail", { type: "button", title: name, onclick: () => this.toggle(position) },
          thumbnailCanvas(grid, pixels), h("span.dx-name", {}, name))));
      this.pictures.querySelectorAll("button")[focused]?.focus();
    }
    shown.forEach(([position], at) => this.pictures.children[at].setAttribute("aria-pressed", picked.includes(position)));
  }
}

export class Preview {
  constructor(app) {
    this.app = app;
    this.cards = [];
    const { kernel } = app;
    this.destination = h("select", { onchange: () => kernel.ask("destination", { fresh: this.destination.value === "new" }) },
      h("option", { value: "add" }, "in this set"), h("option", { value: "new" }, "as a new set"));
    this.files = h("div.dx-files");
    this.refused = h("div");
    this.summary = h("span.dx-range", { role: "status" });
    this.store = button("Store", () => app.startOver("store"), { class: "dx-primary", autofocus: true });
    // Escape closes it as Cancel does.
    const onclose = () => this.app.model.get("_album").preview && kernel.ask("discard");
    this.element = h("dialog.dx-preview", { "aria-label": "Pictures read from your files", onclose },
      h("h2", {}, "Is this what you meant?"), this.refused, this.files,
      h("div.dx-row", {}, this.store, h("label.dx-toggle", {}, h("span.dx-unseen", {}, "Store them"), this.destination),
        this.summary, button("Cancel", () => this.element.close())));
  }

  show(preview) {
    if (!preview) {
      this.element.close();
      this.cards = [];
      return this.files.replaceChildren();
    }
    const { kernel, status } = this.app;
    if (!kernel.settled) return;
    preview.files.forEach((file, index) => {
      this.cards[index] ??= new FileCard((choices) => kernel.ask("choose", { file: index, choices }));
      if (!this.cards[index].element.isConnected) this.files.append(this.cards[index].element);
      this.cards[index].show(file, preview.page);
    });
    if (differs(this.refused, status.notices)) this.refused.replaceChildren(...status.notices.map(([, text]) => h("p.dx-problem", {}, text)));
    const grid = preview.files.find((file) => file.picked.length)?.grid;
    this.destination.value = preview.fresh ? "new" : "add";
    this.store.disabled = Boolean(preview.obstacle);
    setText(this.store, `Store ${counted(preview.count)}`);
    setText(this.summary, preview.obstacle || `on a grid of ${grid[0]} rows × ${grid[1]} columns`);
    if (!this.element.open && this.element.isConnected) this.element.showModal();
  }
}
