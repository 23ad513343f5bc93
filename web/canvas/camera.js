/** The pan and zoom that both panes share. Lengths are in device pixels. */

import { set, state, viewSize } from "../store.js";
import { currentStyle } from "../styles/index.js";
import { clamp } from "../ui/values.js";

/** @typedef {{x: number, y: number, width: number, height: number}} Placement of the view in a pane */
/** @typedef {{width: number, height: number}} Size */

const MARGIN = 10; // CSS pixels around a picture that fits
const SMALL_PANE = 430; // CSS pixels: a phone has none to spare for a margin
const ZOOM_RANGE = [0.1, 80];
const ZOOM_STEP = 1.5;

/**
 * Where the view lies in a pane. Pixel art gets a whole number of device pixels for each of its own.
 * @param {Size} pane
 * @param {Size} picture
 * @param {boolean} [snap]
 * @param {typeof state.camera} [camera]
 * @returns {Placement}
 */
export function place(pane, picture, snap = false, camera = state.camera) {
  const small = Math.min(pane.width, pane.height) <= SMALL_PANE * devicePixelRatio;
  const margin = small ? 0 : 2 * MARGIN * devicePixelRatio;
  const fit = Math.min(
    (pane.width - margin) / picture.width,
    (pane.height - margin) / picture.height,
  );
  const wanted = Math.max(fit, 1e-3) * camera.zoom;
  const scale = snap ? Math.max(1, Math.floor(wanted + 1e-6)) : wanted;
  const [width, height] = [picture.width * scale, picture.height * scale];
  const x = Math.round(pane.width / 2 - camera.x * width);
  return { x, y: Math.round(pane.height / 2 - camera.y * height), width, height };
}

/** @param {Size} pane */
export function placeResult(pane) {
  return state.frame ? place(pane, state.frame, currentStyle().pixelated) : placeSource(pane);
}

/**
 * The source lies exactly as the result does, unless that still has an earlier shape.
 * @param {Size} pane
 * @returns {Placement}
 */
export function placeSource(pane) {
  const { doc, frame } = state;
  if (!doc) return place(pane, state.opening?.bitmap ?? { width: 1, height: 1 });
  const view = viewSize(doc);
  if (!frame) return place(pane, view);
  const skew = Math.abs(frame.width * view.height - frame.height * view.width);
  if (skew > Math.max(view.width, view.height)) return place(pane, view);
  // Panes that differ by a rounded pixel could otherwise snap to different scales.
  const twin = state.resultPane;
  const gap = Math.abs(twin.width - pane.width) + Math.abs(twin.height - pane.height);
  return placeResult(gap <= 3 * devicePixelRatio ? twin : pane);
}

/**
 * For a tool that shows all of the source in place of the view.
 * @param {Size} pane
 * @param {typeof state.camera} [camera]
 */
export function placeWholeSource(pane, camera) {
  const [width, height] = state.doc?.size ?? [1, 1];
  return place(pane, { width, height }, false, camera);
}

/**
 * @param {number} across a fraction of the view
 * @param {number} down
 */
export function panBy(across, down) {
  const { zoom, x, y } = state.camera;
  set({ camera: { zoom, x: clamp(x - across, 0, 1), y: clamp(y - down, 0, 1) } });
}

/** @param {number} factor */
export function zoomBy(factor) {
  const zoom = clamp(state.camera.zoom * factor, ZOOM_RANGE[0], ZOOM_RANGE[1]);
  set({ camera: { ...state.camera, zoom } });
}

export const zoomIn = () => zoomBy(ZOOM_STEP);
export const zoomOut = () => zoomBy(1 / ZOOM_STEP);

export function zoomToFit() {
  set({ camera: { zoom: 1, x: 0.5, y: 0.5 } });
}
