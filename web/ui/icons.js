/** Line icons on a 20×20 grid. */

const SVG = "http://www.w3.org/2000/svg";
const RING = "M10 2.5a7.5 7.5 0 1 0 0 15a7.5 7.5 0 0 0 0-15z";
const SHACKLE = "M5 9h10v8H5zM7 9V6a3 3 0 0 1 6 0";

/** @type {Record<string, string>} */
const PATHS = {
  add: "M10 4v12M4 10h12",
  background: "M10 4a3 3 0 1 0 0 6a3 3 0 0 0 0-6zM4.5 17.5a5.5 5 0 0 1 11 0M2 5V2h3M18 5V2h-3",
  cells: "M3 3h14v14H3zM3 9l5 1 4-3 5 2M8 10l1 7M12 7l-1-4M8.5 13.5l8.5 1",
  chevron: "M6 8l4 4 4-4",
  clear:
    "M3 3h14v14H3zM3 10h14M10 3v14M3 3l7 7M3 6.5l3.5 3.5M6.5 3l3.5 3.5M10 10l7 7M10 13.5l3.5 3.5M13.5 10l3.5 3.5",
  close: "M5 5l10 10M15 5L5 15",
  compare: "M3 3h6v6H3zM11 3h6v6h-6zM3 11h6v6H3zM11 11h6v6h-6z",
  crop: "M5.5 2v12.5H18M2 5.5h12.5V18",
  dither:
    "M3 3h2v2H3zM11 3h2v2h-2zM7 7h2v2H7zM15 7h2v2h-2zM3 11h2v2H3zM11 11h2v2h-2zM7 15h2v2H7zM15 15h2v2h-2z",
  download: "M10 3v10M6 9l4 4 4-4M4 17h12",
  eraser: "M8 17l-5-5 9-9 6 6-8 8zM7 8l6 6M8 17h9",
  eye: "M2 10c4-7 12-7 16 0-4 7-12 7-16 0zM10 7.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5z",
  eyedropper: "M11 5l4 4M12 6l2.5-2.5a1.5 1.5 0 0 1 2 2L14 8M12 6l-7.5 7.5L3 17l3.5-1.5L14 8",
  fill: "M7 2l8 8-6 6-6-6 6-6M3 10h12M17 13c-2 3-1 4 0 4s2-1 0-4z",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
  flipAcross: "M10 2v16M7 6l-5 8h5zM13 6l5 8h-5z",
  flipDown: "M2 10h16M6 7l8-5v5zM6 13l8 5v-5z",
  grid: "M3 3h14v14H3zM3 7.7h14M3 12.3h14M7.7 3v14M12.3 3v14",
  help: `${RING}M7.8 8a2.2 2.2 0 1 1 3.2 2c-.7.4-1 .8-1 1.5M10 14v.1`,
  importance: "M10 2.5l2.3 4.9 5.2.7-3.8 3.7.9 5.3-4.6-2.6-4.6 2.6.9-5.3L2.5 8.1l5.2-.7z",
  line: "M5 15L15 5M3 15h2v2H3zM15 3h2v2h-2z",
  lock: `${SHACKLE}v3`,
  lockAll: "M3 8h9v7H3zM5 8V5.5a2.5 2.5 0 0 1 5 0V8M15 10.5v7.5H6",
  merge: "M3 4h2l6 6h6M3 16h2l6-6M14 7l3 3-3 3",
  more: "M4 10a.8.8 0 1 0 0-.1M9.2 10a.8.8 0 1 0 0-.1M14.4 10a.8.8 0 1 0 0-.1",
  move: "M10 2v16M2 10h16M8 4l2-2 2 2M8 16l2 2 2-2M4 8l-2 2 2 2M16 8l2 2-2 2",
  nearest: "M3 8c3-4 5-1 7 0s4 2 7-1M3 14c3-4 5-1 7 0s4 2 7-1",
  open: "M2.5 16V4h5l2 2h7v2.5M2.5 16h13l2.5-7.5H5z",
  pencil: "M3 17l1-4L14 3l3 3L7 16zM12 5l3 3",
  photo: "M3 4h14v12H3zM3 14l4.5-5 4 4.5 2-2L17 15M13 7.5v.1",
  pin: "M7 3h6M8 3v5l-3 4h10l-3-4V3M10 12v6",
  recent: `${RING}M10 6v4l3 2`,
  recolor: "M10 2.5C6 7.5 5 9.5 5 12a5 5 0 0 0 10 0c0-2.5-1-4.5-5-9.5zM8 12a2 2 0 0 0 2 2",
  redo: "M13 4l4 4-4 4M17 8H7.5a4 4 0 0 0 0 8H11",
  settings: "M3 6h14M3 14h14M7 3.5v5M13 11.5v5",
  several: "M3 7h10v10H3zM7 7V3h10v10h-4",
  theme: `${RING}M10 2.5v15M10 6h6M10 10h7.5M10 14h6`,
  trash: "M3 5h14M8 5V3h4v2M5 5l1 12h8l1-12M8.5 8.5v5M11.5 8.5v5",
  turnLeft: "M4 3v4h4M4.2 7A6.5 6.5 0 1 1 3.7 12",
  turnRight: "M16 3v4h-4M15.8 7a6.5 6.5 0 1 0 .5 5",
  undo: "M7 4L3 8l4 4M3 8h9.5a4 4 0 0 1 0 8H9",
  upload: "M10 13V3M6 7l4-4 4 4M4 17h12",
  zoomIn: "M9 3a6 6 0 1 0 0 12A6 6 0 0 0 9 3zM13.5 13.5l4 4M6.5 9h5M9 6.5v5",
  zoomOut: "M9 3a6 6 0 1 0 0 12A6 6 0 0 0 9 3zM13.5 13.5l4 4M6.5 9h5",
};

/** @param {string} name one of the above, or a path of one's own */
export function icon(name) {
  const svg = svgElement("svg", { class: "icon", viewBox: "0 0 20 20", "aria-hidden": "true" });
  svg.append(svgElement("path", { d: PATHS[name] ?? name }));
  return svg;
}

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 */
export function svgElement(tag, attributes) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}
