/** The settings: the goal or style, the first options in view, and the rest in sections that fold. */

import { edit, editLive, setOptions } from "../engine/connection.js";
import { goalButton } from "../goals/cards.js";
import { currentGoal } from "../goals/index.js";
import { recall, remember } from "../storage/preferences.js";
import { catalog, rebuildOn, set, state, watch } from "../store.js";
import { currentStyle, styleNames } from "../styles/index.js";
import { applies, defaultsOf, optionControl, segments } from "../ui/controls.js";
import { button, byId, el } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { frameChooser } from "./frames.js";
import { plot } from "./plot.js";

/** @typedef {import("../store.js").Spec} Spec */

export function mountSettings() {
  const offered = styleNames().filter((name) => name === offeredAs(name));
  const labels = offered.map((name) => [name, catalog().styles[name].label]);
  const styles = segments("Style", Object.fromEntries(labels), chooseStyle);
  const first = el("div", { className: "stack" });
  const folded = el("div");
  byId("settings").append(
    el("div", { className: "stack" }, goalButton(), styles.element, first),
    folded,
  );

  rebuildOn(["style", "goal"], (until) => {
    const { groups, sections = {}, research } = currentStyle();
    const specs = catalog().styles[state.style].options;
    /** @param {string} group */
    const contents = (group) => [
      ...(sections[group]?.(until) ?? []),
      ...specs.filter((spec) => spec.group === group).map((spec) => optionField(spec, until)),
    ];
    const goal = currentGoal();
    const leading = goal?.craft ? groups.filter((group) => group === "Pattern") : [];
    const all = new Set([
      ...leading,
      ...groups,
      ...specs.map(({ group }) => group).filter(Boolean),
    ]);
    styles.show(offeredAs(state.style));
    first.replaceChildren(frameChooser(until), ...contents(""));
    folded.replaceChildren(
      ...[...all].map((group) => section(group, contents(group))),
      section("Picture", pictureControls(until)),
      section("Research", [...(research?.(until) ?? []), plot(until)]),
    );
    styles.element.hidden = Boolean(goal);
    if (goal?.controls.length) putFirst(goal.controls, first, folded);
    byId("settings").scrollTop = 0;
  });
}

/**
 * Move a goal's controls to the top. Those that stood there fold away.
 * @param {string[]} names of controls, or their classes
 * @param {HTMLElement} first
 * @param {HTMLElement} folded
 */
function putFirst(names, first, folded) {
  const own = names.flatMap((name) => {
    const control = byId("settings").querySelector(`[name="${name}"], .${name}`);
    return control?.closest("[role=group].stack") ?? control?.closest(".stack > *") ?? [];
  });
  const rest = [...first.children].filter((each) => !own.includes(each));
  const options = rest.filter((each) => each.matches(".field, .check"));
  first.replaceChildren(...own, ...rest.filter((each) => !options.includes(each)));
  folded.prepend(section("Size and shape", options));
}

/**
 * An animation counts as pixel art. The engine picks between the two.
 * @param {string} style
 */
function offeredAs(style) {
  return catalog().styles[style].standsFor ?? style;
}

/** @param {string} style */
function chooseStyle(style) {
  if (style === offeredAs(state.style)) return;
  set({ style, options: defaultsOf(catalog().styles[style].options), settings: {}, frame: null });
  edit("style", { style });
}

/**
 * @param {Spec} spec
 * @param {AbortSignal} until
 */
function optionField(spec, until) {
  const control = optionControl(spec, (value, gesture) =>
    setOptions({ [spec.name]: value }, gesture),
  );
  const show = () => {
    control.show(state.options[spec.name] ?? spec.default);
    control.element.hidden = !applies(spec, state.options) || Boolean(currentStyle().hides?.(spec));
  };
  watch(["options", "settings"], show, until);
  return control.element;
}

/** @param {AbortSignal} until */
function pictureControls(until) {
  const toFace = button("Crop to face", () => edit("crop_to_face"), { icon: "crop" });
  const fields = catalog().adjustments.map((spec) => {
    const control = optionControl(spec, (value, gesture) => {
      set({ adjustments: { ...state.adjustments, [spec.name]: value } });
      editLive("adjust", { values: { [spec.name]: value } }, gesture);
    });
    watch(["adjustments"], () => control.show(state.adjustments[spec.name] ?? spec.default), until);
    return control.element;
  });
  const enable = () => {
    toFace.disabled = !state.doc;
    for (const input of fields.flatMap((field) => [...field.querySelectorAll("input")])) {
      input.disabled = !state.doc;
    }
  };
  watch(["doc"], enable, until);
  return [toFace, ...fields];
}

/**
 * @param {string} title
 * @param {Element[]} contents
 */
function section(title, contents) {
  const details = el(
    "details",
    {
      open: recall(`section ${title}`, false),
      ontoggle: () => remember(`section ${title}`, details.open),
    },
    el("summary", {}, title, icon("chevron")),
    el("div", { className: "stack" }, ...contents),
  );
  return details;
}
