// Shows the data-tip of an element on hover, focus and tap.

import { h, newId } from "./dom.js";
import { prose } from "./prose.js";

const HOVER_MS = 250;
const GAP = 6;

export function showTipsIn(root) {
  const tip = h("div.dx-tip", { id: newId(), role: "tooltip", hidden: true });
  let [owner, timer] = [null, 0];

  function show(element) {
    clearTimeout(timer);
    owner?.removeAttribute("aria-describedby");
    owner = element;
    tip.hidden = !owner;
    if (!owner) return;
    owner.setAttribute("aria-describedby", tip.id);
    tip.replaceChildren(...prose(owner.dataset.tip));
    const [frame, box] = [root.getBoundingClientRect(), owner.getBoundingClientRect()];
    const left = Math.max(GAP, Math.min(box.left - frame.left, frame.width - tip.offsetWidth - GAP));
    // Above if there is room, where it covers neither the next line nor a label's slider.
    const above = box.top - tip.offsetHeight - GAP;
    const top = above > Math.max(0, frame.top) ? above : (owner.closest(".dx-control") ?? owner).getBoundingClientRect().bottom + GAP;
    Object.assign(tip.style, { left: `${left}px`, top: `${top - frame.top}px` });
  }

  const ownerOf = ({ target }) => target.closest("[data-tip]");
  root.addEventListener("pointerover", (event) => {
    clearTimeout(timer);
    if (event.pointerType === "touch" || event.buttons || tip.contains(event.target)) return;
    if (ownerOf(event) !== owner) timer = setTimeout(() => show(ownerOf(event)), HOVER_MS);
  });
  root.addEventListener("pointerdown", (event) => show(ownerOf(event)));
  root.addEventListener("focusin", (event) => {
    const label = event.target.matches("[type=range]:focus-visible") && event.target.parentNode.querySelector("[data-tip]");
    if (ownerOf(event) || label) show(ownerOf(event) || label);
  });
  root.addEventListener("focusout", () => show(null));
  root.addEventListener("keydown", () => show(null));
  root.addEventListener("pointerleave", (event) => event.pointerType === "touch" || show(null));
  root.append(tip);
}
