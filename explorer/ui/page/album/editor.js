// The Memory lab's pictures: choosing, adding and uploading them.

import { Sketch } from "./sketch.js";
import { filePicker } from "./upload.js";
import { menu } from "../base/dialogs.js";
import { button, differs, h, newId, setText } from "../base/dom.js";
import { bitsOf, INKS, NETWORKS, paint, PAPER } from "../film/pixels.js";

const PICTURE_FILES = "image/*,.png,.jpg,.jpeg,.gif,.bmp,.webp,.tif,.tiff,.npy,.csv,.tsv,.txt";

export class AlbumEditor {
  constructor(app, player) {
    this.app = app;
    const { kernel } = app;
    const edit = (kind, pixels) => kernel.ask("edit", { kind, pixels });
    const group = newId();
    const tool = (label, value) => h("label.dx-toggle", {}, h("input", { type: "radio", name: group, value, checked: value === "#" }), label);
    const brush = h("select", { "aria-label": "Brush width" },
      [1, 2, 3, 5, 8].map((width) => h("option", { value: width, selected: width === 3 }, `${width} px brush`)));
    const tools = () => ({ ink: this.tools.querySelector("input:checked").value, width: Number(brush.value) });
    player.editor = this;
    this.picture = new Sketch(player.screens.picture, "Stored picture", tools, (pixels) => edit("picture", pixels));
    this.cue = new Sketch(player.screens.cue, "Damaged cue", tools, (pixels) => edit("cue", pixels));

    this.pickers = [false, true].map((fresh) =>
      filePicker(kernel, "pictures", fresh, { accept: PICTURE_FILES, multiple: true, "data-upload": fresh ? "new" : "add" }));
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
    const actions = h("div.dx-album-actions", {}, app.control("picture_set"), h("div.dx-row", {}, add, this.remove));
    this.element = h("div.dx-album", {}, actions, this.thumbnails, this.pickers);
    player.screenRow.before(this.tools);
  }

  show(album, film, fresh) {
    if (!album.pictures) return;
    const { shape, pictures, names, target, cueMarks } = album;
    if (differs(this.thumbnails, [shape, pictures, names])) {
      this.thumbnails.replaceChildren(...pictures.map((pixels, index) => {
        const canvas = h("canvas", { width: 1, height: 1, "aria-hidden": "true" });
        paint(canvas, shape, (pixel) => (pixels[pixel] === "#" ? INKS.picture : PAPER));
        const choose = () => this.app.startOver("set", { values: { target: String(index + 1) } });
        return h("button.dx-thumbnail", { type: "button", title: names[index], onclick: choose }, h("span", {}, canvas),
          h("span", {}, h("span.dx-name", {}, `${index + 1} ${names[index]}`), NETWORKS.map((name) => h(`span.dx-stable.dx-${name}`))));
      }));
    }
    [...this.thumbnails.children].forEach((thumbnail, index) => {
      thumbnail.setAttribute("aria-pressed", index === target);
      if (!fresh || !film.stable) return;
      for (const name of NETWORKS) {
        setText(thumbnail.querySelector(`.dx-${name}`), `${name}: ${film.stable[name][index] ? "stable ✓" : "unstable"}`);
      }
    });
    const chosen = this.thumbnails.children[target];
    if (differs(this.element, [target, pictures.length])) {
      this.thumbnails.scrollLeft = chosen.offsetLeft + chosen.offsetWidth + 3 - this.thumbnails.clientWidth;
    }
    for (const name of ["grid", "picture_count"]) {
      for (const input of this.app.controls[name].element.querySelectorAll("input")) {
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
