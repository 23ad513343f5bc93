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
 * @param {{icon?: string, className?: string}} [appearance]
 */
export function button(label, onclick, appearance = {}) {
  const properties = {
    type: /** @type {const} */ ("button"),
    className: appearance.className ?? "",
  };
  return el("button", { ...properties, onclick }, appearance.icon && icon(appearance.icon), label);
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
  [made.dataset.caption] = label.split(" "); // shown where there is no pointer to hover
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
 * Leaves equal text alone, which would be laid out and announced again.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Whether keys and pasted text belong to the control that an event is for.
 * @param {Event} event
 */
export function isTyping({ target }) {
  const fields = "textarea, select, input:is([type=text], [type=number], [type=search])";
  return target instanceof Element && target.matches(fields);
}

/** @param {CanvasRenderingContext2D | null} context */
export function required(context) {
  if (!context) throw new Error("The browser cannot draw. Close other tabs and reload.");
  return context;
}
