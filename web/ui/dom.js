/** Making elements. Text always goes in as text, never as markup. */

import { icon } from "./icons.js";

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<Omit<HTMLElementTagNameMap[Tag], "style" | "innerHTML" | "outerHTML">>} [properties]
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child instanceof Node || typeof child === "string"));
  return element;
}

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element;
}

/**
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {{icon?: string, className?: string}} [look]
 */
export function button(label, onclick, look = {}) {
  const properties = { type: /** @type {const} */ ("button"), className: look.className ?? "" };
  return el("button", { ...properties, onclick }, look.icon && icon(look.icon), label);
}

/**
 * A button that shows only an icon.
 * @param {string} name
 * @param {string} label
 * @param {(event: MouseEvent) => unknown} onclick
 * @param {string} [shortcut]
 */
export function iconButton(name, label, onclick, shortcut) {
  const made = button("", onclick, { icon: name, className: "icon" });
  return Object.assign(made, {
    ariaLabel: label,
    title: shortcut ? `${label} (${shortcut})` : label,
  });
}

/**
 * @param {Element} element
 * @param {boolean} pressed
 */
export function setPressed(element, pressed) {
  element.ariaPressed = String(pressed);
}

/**
 * A modal dialog, removed when it closes.
 * @param {string} title
 * @param {Child[]} content
 * @param {{wide?: boolean}} [look]
 */
export function showDialog(title, content, { wide = false } = {}) {
  const close = iconButton("close", "Close", () => dialog.close());
  const dialog = el(
    "dialog",
    { className: wide ? "wide" : "", ariaLabel: title },
    el("div", { className: "row" }, el("h2", {}, title), close),
    el("div", { className: "stack" }, ...content),
  );
  dialog.onclose = () => dialog.remove();
  dialog.onpointerdown = (event) => event.target === dialog && dialog.close();
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/**
 * Ask for a file. Nothing is called back if the user cancels.
 * @param {(file: File) => unknown} onFile
 */
export function chooseFile(onFile) {
  const input = el("input", { type: "file" });
  input.onchange = () => input.files?.[0] && onFile(input.files[0]);
  input.click();
}

/** @param {CanvasRenderingContext2D | null} context */
export function required(context) {
  if (!context) throw new Error("The browser cannot draw. Close other tabs and reload.");
  return context;
}
