// Which keys a widget keeps, and which it leaves to JupyterLab.

const SUPPRESS = "data-lm-suppress-shortcuts";
const MODIFIERS = ["Control", "Meta", "Alt", "Shift"];
const TEXT_FIELD = 'textarea, input:is([type="text"], [type="number"], :not([type]))';
const EDITING_KEY = /^([acvxyz]|Arrow\w+|Home|End|Backspace|Delete|Insert)$/i;

/** Ctrl+S and the like, and Shift+Enter, which runs the cell. A text field keeps the keys that type or edit. */
function isForJupyter({ target, key, ctrlKey, metaKey, altKey, shiftKey }) {
  if (target.matches(TEXT_FIELD)) return (ctrlKey || metaKey) && !altKey && !EDITING_KEY.test(key);
  return ctrlKey || metaKey || altKey || (shiftKey && key === "Enter");
}

/**
 * Keep plain keys for the widget `root`, and leave JupyterLab its other shortcuts.
 *
 * In JupyterLab a plain X cuts the cell, and the arrows leave it. The attribute that prevents this turns off
 * every shortcut. So a key that is meant for JupyterLab is sent once more, without the attribute.
 */
export function shareShortcuts(root) {
  root.toggleAttribute(SUPPRESS, true);
  root.addEventListener("keydown", (event) => {
    if (!event.isTrusted || event.defaultPrevented || MODIFIERS.includes(event.key) || !isForJupyter(event)) return;
    root.toggleAttribute(SUPPRESS, false);
    const unused = event.target.dispatchEvent(new KeyboardEvent("keydown", event));
    root.toggleAttribute(SUPPRESS, true);
    if (!unused) event.preventDefault();
  });
}
