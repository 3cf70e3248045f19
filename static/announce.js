// Speaks to screen readers, through the page's live region.
const SETTLE_MS = 600;

let timer;

/** Announces `text` once a run of quick changes has settled. Empty text cancels a waiting announcement. */
export function announce(text) {
  const announcer = document.getElementById("announcer");
  clearTimeout(timer);
  announcer.textContent = "";
  if (!text) return;
  timer = setTimeout(() => {
    announcer.textContent = text;
  }, SETTLE_MS);
}
