const SETTLE_MS = 600;
let timer;

/** Tells screen readers once, after a run of quick changes has settled. */
export function announce(text) {
  const announcer = document.getElementById("announcer");
  clearTimeout(timer);
  announcer.textContent = "";
  if (text) timer = setTimeout(() => (announcer.textContent = text), SETTLE_MS);
}
