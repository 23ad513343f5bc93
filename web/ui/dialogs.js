/** Modal dialogs, and the browser's file chooser. */

import { showError } from "../store.js";
import { el, iconButton } from "./dom.js";

/**
 * A modal dialog, removed when it closes. The signal then ends what its content watches.
 * @param {string} title
 * @param {(close: () => void, until: AbortSignal) => import("./dom.js").Child[]} content
 * @param {{wide?: boolean}} [appearance]
 */
export function showDialog(title, content, { wide = false } = {}) {
  const closed = new AbortController();
  const dialog = el("dialog", { className: wide ? "wide" : "", ariaLabel: title });
  const close = () => dialog.close();
  dialog.append(
    el("div", { className: "row" }, el("h2", {}, title), iconButton("close", "Close", close)),
    el("div", { className: "stack" }, ...content(close, closed.signal)),
  );
  dialog.onclose = () => {
    dialog.remove();
    closed.abort();
  };
  // The backdrop and the dialog's own scroll bar are the same target, so the position decides.
  let pressedOutside = false;
  dialog.onpointerdown = ({ target, clientX, clientY }) => {
    const { left, top, right, bottom } = dialog.getBoundingClientRect();
    const inside = clientX >= left && clientX <= right && clientY >= top && clientY <= bottom;
    pressedOutside = target === dialog && !inside;
  };
  dialog.onclick = ({ target }) => {
    if (target === dialog && pressedOutside) close();
  };
  document.body.append(dialog);
  dialog.showModal();
}

/** @returns {HTMLDialogElement | null} */
export function openDialog() {
  return document.querySelector("dialog[open]");
}

/** Where a dialog tells why an action failed, since it covers the page's messages. */
export function problemLine() {
  const element = el("p", { role: "alert" });
  /** @param {() => Promise<unknown>} action */
  const attempt = async (action) => {
    element.textContent = "";
    try {
      await action();
    } catch (error) {
      if (!element.isConnected) return showError(error);
      element.textContent = error instanceof Error ? error.message : String(error);
      element.scrollIntoView({ block: "nearest" });
    }
  };
  return { element, attempt };
}

/**
 * Ask for a file. Nothing is called back if the user cancels.
 * @param {(file: File) => unknown} onFile
 */
export function chooseFile(onFile) {
  // It stays in the page while the chooser is open, so that it is not collected as garbage.
  const input = el("input", { type: "file", hidden: true, oncancel: () => input.remove() });
  input.onchange = () => {
    input.remove();
    if (input.files?.[0]) onFile(input.files[0]);
  };
  document.body.append(input);
  input.click();
}
