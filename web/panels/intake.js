/** The ways in: drop, paste, the file chooser and the samples. */

import { extensionOf } from "../engine/browser-decoder.js";
import { openFile, openSample, openSet } from "../engine/opening.js";
import { applyPalette, readPasted } from "../engine/palettes.js";
import { catalog, showError } from "../store.js";
import { openDialog } from "../ui/dialogs.js";
import { byId, isTyping } from "../ui/dom.js";

const LINK =
  "That is a link, and Smalti fetches nothing from the web. Save the picture, then drop the file.";
const FOLDER = "That is a folder. Open it, and drop pictures from inside.";

export function chooseToOpen() {
  byId("file").click();
}

export function mountIntake() {
  const input = /** @type {HTMLInputElement} */ (byId("file"));
  const takeChosen = () => {
    const files = [...(input.files ?? [])];
    input.value = ""; // so that the same file can be chosen again
    openFiles(files);
  };
  input.onchange = takeChosen;
  takeChosen(); // one may have been chosen before this script ran
  byId("choose").onclick = chooseToOpen;
  for (const sample of byId("samples").querySelectorAll("button")) {
    sample.onclick = () => openSample(sample.dataset.sample ?? "");
  }

  let ownDrag = false;
  window.addEventListener("dragstart", () => (ownDrag = true));
  window.addEventListener("dragend", () => (ownDrag = false));
  window.addEventListener("dragenter", (event) => event.preventDefault());
  window.addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", !ownDrag);
  });
  window.addEventListener(
    "dragleave",
    (event) => event.relatedTarget || document.body.classList.remove("dragging"),
  );
  window.addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dragging");
    if (event.dataTransfer && (!ownDrag || event.dataTransfer.files.length))
      receive(event.dataTransfer);
  });
  window.addEventListener("paste", (event) => {
    if (!event.clipboardData || (isTyping(event) && event.clipboardData.files.length === 0)) return;
    event.preventDefault();
    receive(event.clipboardData);
  });
}

/** @param {DataTransfer} transfer */
function receive(transfer) {
  openDialog()?.close();
  const text = transfer.getData("text/plain").trim();
  if ([...transfer.items].some((item) => item.webkitGetAsEntry?.()?.isDirectory)) showError(FOLDER);
  else if (transfer.files.length > 0) openFiles([...transfer.files]);
  else if (transfer.types.includes("text/uri-list") || /^(https?|file|blob|data):\S+$/i.test(text))
    showError(LINK);
  else if (/<svg[\s>]/.test(text)) openFile(new File([text], "pasted.svg"));
  else if (text) readPasted(text).then(applyPalette).catch(showError);
}

/**
 * Several pictures are one set. A palette that comes with them applies to it.
 * @param {File[]} files
 */
async function openFiles(files) {
  const extensions = catalog().pictureExtensions;
  const pictures = files.filter(
    (file) => /^image\//.test(file.type) || extensions.includes(extensionOf(file)),
  );
  const together = pictures.length > 1 ? pictures : [];
  if (together.length) await openSet(together);
  for (const file of files) if (!together.includes(file)) await openFile(file);
}
