// The Memory lab's pictures: choosing, adding and uploading them.

import { Preview } from "./preview.js";
import { Sketch } from "./sketch.js";
import { thumbnailCanvas } from "./thumbnail.js";
import { filePicker } from "./upload.js";
import { menu } from "../base/dialogs.js";
import { button, differs, h, newId, setText } from "../base/dom.js";
import { bitsOf, NETWORKS } from "../film/pixels.js";

export class AlbumEditor {
  constructor(app, player) {
    this.app = app;
    const { kernel } = app;
    const edit = (kind, pixels) => kernel.ask("edit", { kind, pixels });
    const group = newId();
    const tool = (label, value) => h("label.dx-toggle", {}, h("input", { type: "radio", name: group, value, checked: value === "#" }), label);
    const brush = h("select", { "aria-label": "Brush width" },
      [1, 2, 3, 5, 8].map((width) => h("option", { value: width, selected: width === 3 }, `${width} px brush`)));
    const tools = () => ({ ink: [...this.tools.querySelectorAll("input")].find((input) => input.checked).value, width: Number(brush.value) });
    player.editor = this;
    this.picture = new Sketch(player.screens.picture, "Stored picture", tools, (pixels) => edit("picture", pixels));
    this.cue = new Sketch(player.screens.cue, "Damaged cue", tools, (pixels) => edit("cue", pixels));

    this.preview = new Preview(app);
    this.progress = h("p.dx-uploading", { role: "status" });
    const report = (text) => {
      setText(this.progress, text);
      if (!text) app.show();
    };
    // Any file can be chosen: its content decides, and MNIST's have no extension.
    this.pickers = [false, true].map((fresh) =>
      filePicker(kernel, "pictures", fresh, { multiple: true, "data-upload": fresh ? "new" : "add" }, report));
    this.remove = button("Remove", () => edit("remove"), { title: "Remove the chosen picture from the set" });
    this.undo = button("Undo", () => kernel.ask("undo"));
    this.clean = button("Clean the cue", () => edit("clean cue"), { title: "Take back what you drew on the cue" });
    const add = menu("Add", "Add pictures", [
      ["A blank picture to draw on", () => edit("add")],
      ["From files, fitted to this grid…", () => this.pickers[0].click()],
      ["From files, as a new set at their own size…", () => this.pickers[1].click()],
    ]);
    this.tools = h("div.dx-row.dx-tools", { role: "group", "aria-label": "Drawing" },
      h("span", {}, "Drag on the picture or the cue to"), tool("draw", "#"), tool("erase", "."), brush, this.clean, this.undo);
    this.thumbnails = h("div.dx-thumbnails", { role: "group", "aria-label": "Stored pictures" });
    const actions = h("div.dx-album-actions", {}, app.outline.controls.picture_set && app.control("picture_set"), h("div.dx-row", {}, add, this.remove));
    this.element = h("div.dx-album", {}, actions, this.thumbnails, this.progress, this.pickers, this.preview.element);
    player.screenRow.before(this.tools);
  }

  show(album, film, fresh) {
    if (!album.pictures) return;
    const { shape, pictures, names, target, cueMarks } = album;
    if (differs(this.thumbnails, [shape, pictures, names])) {
      this.thumbnails.replaceChildren(...pictures.map((pixels, index) => {
        const choose = () => {
          this.picture.show(shape, pixels); // at once, so that one can draw on it before the kernel answers
          this.app.startOver("set", { values: { target: String(index + 1) } });
        };
        return h("button.dx-thumbnail", { type: "button", title: `Picture ${index + 1}: ${names[index]}`, onclick: choose },
          thumbnailCanvas(shape, pixels), h("span.dx-name", {}, names[index]), h("span.dx-stable"));
      }));
    }
    [...this.thumbnails.children].forEach((thumbnail, index) => {
      thumbnail.setAttribute("aria-pressed", String(index === target));
      if (!fresh || !film.stable) return;
      // Only trouble is marked: a stable picture may still be washed out by noise.
      const shown = NETWORKS.filter((name) => film.stable[name]);
      const failing = shown.filter((name) => !film.stable[name][index]);
      const only = failing.length < shown.length ? ` (${failing[0]})` : "";
      setText(thumbnail.querySelector(".dx-stable"), failing.length ? `unstable${only}` : "");
    });
    if (!this.progress.textContent) this.preview.show(album.preview);
    const chosen = this.thumbnails.querySelectorAll("button")[target];
    if (differs(this.element, [target, pictures.length])) {
      this.thumbnails.scrollLeft = chosen.offsetLeft + chosen.offsetWidth + 3 - this.thumbnails.clientWidth;
    }
    for (const name of ["grid", "picture_count"]) {
      for (const input of this.app.controls[name]?.element.querySelectorAll("input") ?? []) {
        input.disabled = this.app.status.values.picture_set === "own";
      }
    }
    this.remove.disabled = pictures.length === 1;
    this.undo.disabled = !album.canUndo;
    this.clean.disabled = !cueMarks;
    if (!this.app.kernel.settled) return;
    this.picture.show(shape, pictures[target]);
    if (fresh && film.shape) this.cue.show(shape, cueMarks, bitsOf(film.states.linear, film.shape));
  }
}
