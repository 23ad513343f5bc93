/** Starts the page. Importing the connection starts the engine. */

import { mountPanes } from "./canvas/pane.js";
import { settled } from "./engine/connection.js";
import { openRecent } from "./engine/opening.js";
import { keepCropShape, tellOfMissingGrid } from "./goals/index.js";
import { mountDock } from "./panels/dock.js";
import { mountDownload } from "./panels/download.js";
import { mountHeader } from "./panels/header.js";
import { mountIntake } from "./panels/intake.js";
import { mountMessages } from "./panels/messages.js";
import { mountRecent } from "./panels/recent.js";
import { mountSettings } from "./panels/settings.js";
import { listenToShortcuts } from "./panels/shortcuts.js";
import { mountStatus } from "./panels/status.js";
import { mountSwatches } from "./panels/swatches.js";
import { mountToolbars } from "./panels/toolbars.js";
import { mountWelcome } from "./panels/welcome.js";
import { allSaved, lastOpen } from "./storage/autosave.js";
import { keepOffline } from "./storage/offline.js";
import { notify, set, state } from "./store.js";
import { animation } from "./styles/animation/index.js";
import { drawing } from "./styles/drawing/index.js";
import { addStyles } from "./styles/index.js";
import { pixel } from "./styles/pixel/index.js";
import { poster } from "./styles/poster/index.js";
import { defaultsOf } from "./ui/controls.js";

/** @type {import("./store.js").Catalog} */
const catalog = await (await fetch(new URL("./options.json", import.meta.url))).json();
addStyles({ pixel, poster, drawing, animation });
set({ catalog, options: defaultsOf(catalog.styles[state.style].options) });

mountMessages();
mountHeader();
mountSettings();
mountDownload();
mountToolbars();
mountPanes();
mountSwatches();
mountStatus();
mountDock();
mountWelcome();
mountRecent();
keepCropShape();
tellOfMissingGrid();
listenToShortcuts();

const interrupted = lastOpen();
if (interrupted) openRecent(interrupted);
mountIntake();

keepOffline({
  onReady: () => Object.assign(document.body.dataset, { offline: "ready" }),
  onUpdate(apply) {
    const run = () => settled().then(allSaved).then(apply);
    notify("update", {
      text: "A new version of Smalti is ready.",
      action: { label: "Reload", run },
    });
  },
});
