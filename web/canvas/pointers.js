/** Mouse, pen and touch on a pane. One pointer uses the tool; two fingers pan and pinch. */

import { set, state } from "../store.js";
import { beginGesture } from "../tools/index.js";
import { panBy, zoomBy } from "./camera.js";

/** @typedef {{clientX: number, clientY: number}} Position */

const WHEEL_PIXELS = [1, 16, 400]; // by `deltaMode`
const HISTORY_BUTTONS = [3, 4]; // a mouse's back and forward
const LIGHTEST_TOUCH = 0.15; // of the brush's size, so that a light pen still marks

/** @param {import("./pane.js").Pane} pane */
export function listenToPointers({ name, canvas, place }) {
  /** @type {Map<number, Position>} */
  const down = new Map();
  /** @type {import("../tools/index.js").Gesture | undefined} */
  let gesture;
  let penIsDown = false;

  /** @param {Position} position */
  const locate = ({ clientX, clientY }) => {
    const [box, { x, y, width, height }] = [canvas.getBoundingClientRect(), place()];
    return {
      x: (((clientX - box.left) * canvas.width) / box.width - x) / width,
      y: (((clientY - box.top) * canvas.height) / box.height - y) / height,
      pane: name,
    };
  };
  /** @param {PointerEvent} event */
  const touchOf = (event) => ({
    ...locate(event),
    pressure: event.pointerType === "pen" ? Math.max(LIGHTEST_TOUCH, event.pressure) : 1,
    shift: event.shiftKey,
    alt: event.altKey,
    secondary: event.button === 2 || event.button === 5, // 5 is a pen's eraser end
    place: place(),
  });
  /** @type {(from: Position, to: Position, factor?: number) => void} */
  const carry = (from, to, factor = 1) => {
    const grabbed = locate(from);
    zoomBy(factor);
    const under = locate(to);
    panBy(under.x - grabbed.x, under.y - grabbed.y);
  };

  canvas.onpointerdown = (event) => {
    if (penIsDown && event.pointerType === "touch") return; // a resting palm
    if (HISTORY_BUTTONS.includes(event.button)) return;
    canvas.setPointerCapture(event.pointerId);
    if (event.pointerType === "pen") down.clear();
    down.set(event.pointerId, event);
    penIsDown = event.pointerType === "pen";
    gesture?.cancel(); // a second finger makes it a pinch
    const drags = down.size > 1 || state.panning || event.button === 1;
    gesture = drags ? undefined : beginGesture(touchOf(event));
  };

  canvas.onpointermove = (event) => {
    const before = down.get(event.pointerId);
    if (!before && down.size > 0) return;
    set({ pointer: event.pointerType === "touch" ? null : locate(event) });
    if (!before) return;
    down.set(event.pointerId, event);
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    if (gesture) {
      const between = event.getCoalescedEvents?.() ?? [];
      for (const each of between.length ? between : [event]) gesture.move(touchOf(each));
    } else if (other) {
      carry(middle(before, other), middle(event, other), gap(event, other) / gap(before, other));
    } else {
      carry(before, event);
    }
  };

  /** @type {(event: PointerEvent, ending: "end" | "cancel") => void} */
  const lift = (event, ending) => {
    if (!down.delete(event.pointerId)) return;
    gesture?.[ending]();
    gesture = undefined;
    penIsDown = false;
  };
  canvas.onpointerup = (event) => lift(event, "end");
  canvas.onpointercancel = (event) => lift(event, "cancel");
  // Without a release, as when the window loses the mouse, the stroke would follow it for ever.
  canvas.addEventListener("lostpointercapture", (event) => lift(event, "end"));
  canvas.onpointerleave = () => set({ pointer: null });
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A trackpad's pinch arrives as small steps with Ctrl.
      const rate = event.ctrlKey && Math.abs(event.deltaY) < 50 ? 0.01 : 0.002;
      carry(event, event, Math.exp(-event.deltaY * WHEEL_PIXELS[event.deltaMode] * rate));
    },
    { passive: false },
  );
}

/** @type {(one: Position, other: Position) => Position} */
const middle = (one, other) => ({
  clientX: (one.clientX + other.clientX) / 2,
  clientY: (one.clientY + other.clientY) / 2,
});

/** @type {(one: Position, other: Position) => number} */
const gap = (one, other) =>
  Math.max(1, Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY));
