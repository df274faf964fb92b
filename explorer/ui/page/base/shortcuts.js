// Which keys a widget keeps, and which it leaves to JupyterLab.

const TEXT_FIELD = 'textarea, input:is([type="text"], [type="number"], :not([type]))';
const EDITING_KEY = /^([acvxyz]|Arrow\w+|Home|End|Backspace|Delete|Insert)$/i;

/** Ctrl+S and the like, but not the keys that edit. Shift+Enter runs the cell, unless one is typing. */
function isForJupyter({ target, key, ctrlKey, metaKey, shiftKey }) {
  if (ctrlKey || metaKey) return !EDITING_KEY.test(key);
  return shiftKey && key === "Enter" && !target.matches(TEXT_FIELD);
}

/**
 * Keep plain keys for the widget `root`, and leave JupyterLab its other shortcuts.
 *
 * In JupyterLab a plain X on a slider cuts the cell, and the arrows leave it. The attribute that prevents
 * this must be on the focused element itself, and it turns off every shortcut. So it is set anew for each key,
 * before JupyterLab sees the key.
 */
export function shareShortcuts(root) {
  function decide(event) {
    if (root.contains(event.target)) event.target.toggleAttribute("data-lm-suppress-shortcuts", !isForJupyter(event));
  }
  root.addEventListener("focusin", () => window.addEventListener("keydown", decide, { capture: true }));
  root.addEventListener("focusout", () => window.removeEventListener("keydown", decide, { capture: true }));
}
