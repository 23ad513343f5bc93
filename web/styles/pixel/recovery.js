/** Recovering true pixel art from an enlarged copy. */

/** @type {{tools: import("../../tools/index.js").Tool[], controls: import("../index.js").Part}} */
export const recovery = { tools: [], controls: () => [] };
