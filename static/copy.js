// The Copy and Share buttons. A button's `data-copy` is the id of the link or text that it copies.
// A Share button also has `data-share`, which is what it says once it has copied its link.
import { announce } from "./announce.js";

const OUTCOME_MS = 2000;

/** Handles clicks on every Copy and Share button, including those that a live update adds. */
export function enableCopying() {
  document.addEventListener("click", async (event) => {
    const button = event.target.closest("[data-copy]");
    if (!button) return;
    const source = document.getElementById(button.dataset.copy);
    const text = source.href ?? source.textContent;
    if ("share" in button.dataset && (await offerShareSheet(text))) return;

    const wasCopied = await copyToClipboard(text);
    const successMessage = button.dataset.share ?? "Copied";
    // Copying a selection takes the focus away.
    button.focus({ preventScroll: true });
    showOutcome(button, wasCopied ? successMessage : "Could not copy");
  });
}

/** Offers `url` in a phone's share sheet. Returns true if it was shared, or the person closed the sheet. */
async function offerShareSheet(url) {
  if (!navigator.share || !matchMedia("(pointer: coarse)").matches) return false;
  try {
    await navigator.share({ title: document.title, url });
    return true;
  } catch (error) {
    return error.name === "AbortError";
  }
}

/** Copies `text`, and returns whether that worked. */
async function copyToClipboard(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return copyBySelection(text);
  }
}

/** Copies `text` from an invisible box, since a page served over plain HTTP has no clipboard API. */
function copyBySelection(text) {
  const textarea = document.createElement("textarea");
  textarea.value = text;
  textarea.readOnly = true;
  textarea.style.cssText = "position:fixed;top:0;opacity:0";
  document.body.append(textarea);
  textarea.select();
  const wasCopied = document.execCommand("copy");
  textarea.remove();
  return wasCopied;
}

/** Announces `message`, and shows it on the button for a moment. */
function showOutcome(button, message) {
  // `data-done` keeps the real label, so that a second click does not mistake the message for it.
  button.dataset.done ??= button.textContent;
  const label = button.dataset.done;
  button.textContent = message;
  announce(message);
  setTimeout(() => {
    button.textContent = label;
    delete button.dataset.done;
  }, OUTCOME_MS);
}
