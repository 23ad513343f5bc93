/** Downloads and the clipboard. The engine encodes every file, so no canvas is read back. */

import { notify, showError, state } from "../store.js";
import { el } from "../ui/dom.js";
import { request, settled } from "./connection.js";

/**
 * Waits for the run to end, so that a click on the way saves the finished picture.
 * @param {string} format as in `smalti.studio.exports.export`
 */
async function exportFile(format) {
  await settled();
  const settings = state.exporting; // a goal's scale follows the result
  const { name, mediaType, buffers } = await request("export", { format, settings });
  return new File([buffers.data], name, { type: mediaType });
}

/**
 * Like `saveFile`, but a failure is shown, not thrown.
 * @param {string} format
 */
export function download(format) {
  return saveFile(format).catch(showError);
}

/** @param {string} format */
export async function saveFile(format) {
  notify("error");
  const file = await exportFile(format);
  const href = URL.createObjectURL(file);
  el("a", { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function canShare() {
  return Boolean(navigator.canShare?.({ files: [new File([], "a.png", { type: "image/png" })] }));
}

/**
 * Hand the file to another app. A browser shares only some kinds, so the rest go as a PNG.
 * @param {string} format
 */
export async function share(format) {
  const wanted = await exportFile(format);
  const files = [navigator.canShare({ files: [wanted] }) ? wanted : await exportFile("png")];
  const send = () =>
    navigator.share({ files }).catch((error) => {
      if (error.name === "AbortError") return; // the user closed the sheet
      if (error.name !== "NotAllowedError")
        return showError("The browser could not share it. Download it instead.");
      // Making the file took longer than a tap counts for.
      notify("share", { text: `${files[0].name} is ready.`, action: { label: "Send", run: send } });
    });
  await send();
}

export async function copyPicture() {
  const picture = exportFile("png");
  try {
    // Safari allows the write only within the click, so it is handed a promise.
    await navigator.clipboard.write([new ClipboardItem({ "image/png": picture })]);
  } catch {
    await picture; // if the engine refused, its reason is the better one
    throw new Error("The browser did not allow copying. Download the picture instead.");
  }
  notify("copied", { text: "Copied to the clipboard." });
}
