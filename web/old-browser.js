// Tells a browser that is too old. A classic script, since that browser may not parse our modules.

{
  const OLDEST = "Safari 16.4, Chrome 112, Edge 112 or Firefox 121";
  // The last of what we use to reach each of them.
  const isRecent =
    "DecompressionStream" in window &&
    "toSorted" in Array.prototype &&
    CSS.supports("selector(:has(a))") &&
    CSS.supports("color", "color-mix(in srgb, red, blue)");
  if (!isRecent || !("WebAssembly" in window)) {
    const notice = document.createElement("p");
    notice.id = "old-browser";
    notice.setAttribute("role", "alert");
    notice.textContent = isRecent
      ? "Smalti needs WebAssembly, which is turned off here. Allow it for this site, or exclude the site from Lockdown Mode."
      : `This browser is too old for Smalti. Update it, or use ${OLDEST}, or a later one.`;
    notice.style.cssText =
      "position: fixed; z-index: 99; top: 0; left: 0; right: 0; margin: 0; padding: 24px; background: #fff3cd; color: #1a1a1a; font-size: 18px; text-align: center";
    document.body.appendChild(notice);
  }
}
