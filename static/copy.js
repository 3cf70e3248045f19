import { announce } from "./announce.js";

const CONFIRM_MS = 2000;

export function enableCopying() {
  document.addEventListener("click", async (event) => {
    const button = event.target.closest("[data-copy]");
    if (!button) return;
    const source = document.getElementById(button.dataset.copy);
    const text = source.href ?? source.textContent;
    if ("share" in button.dataset && (await shared(text))) return;
    const outcome = (await copy(text)) ? (button.dataset.share ?? "Copied") : "Could not copy";
    button.focus({ preventScroll: true });
    confirmOn(button, outcome);
  });
}

/** Through a phone's share sheet, where there is one. Closing the sheet is an answer too. */
async function shared(url) {
  if (!navigator.share || !matchMedia("(pointer: coarse)").matches) return false;
  try {
    await navigator.share({ title: document.title, url });
    return true;
  } catch (error) {
    return error.name === "AbortError";
  }
}

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Plain HTTP has no clipboard API, but can still copy a selection.
    const area = Object.assign(document.createElement("textarea"), { value: text, readOnly: true });
    area.style.cssText = "position:fixed;top:0;opacity:0";
    document.body.append(area);
    area.select();
    const copied = document.execCommand("copy");
    area.remove();
    return copied;
  }
}

function confirmOn(button, outcome) {
  const label = (button.dataset.done ??= button.textContent);
  button.textContent = outcome;
  announce(outcome);
  setTimeout(() => {
    button.textContent = label;
    delete button.dataset.done;
  }, CONFIRM_MS);
}
