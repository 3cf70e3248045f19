// Moves a freshly rendered result into the page without disturbing the reader.
import { redraw } from "./chart.js";

const SYNCED = ["aria-invalid", "inputmode", "data-decimal", "data-group", "data-lakhs"];
const stops = () => [...document.querySelectorAll("a, button, summary, [tabindex]")];

/** With `whole`, the form has gained or lost rows, so its fields are replaced too. */
export function swapIn(fresh, form, { whole, edited }) {
  const focused = document.activeElement;
  const top = focused.getBoundingClientRect().top;
  const place = stops().indexOf(focused);

  for (const region of document.querySelectorAll("[data-swap]")) replace(region, fresh.getElementById(region.id));
  if (whole) replace(form.querySelector("#fields"), fresh.getElementById("fields"));
  else syncForm(form, fresh, { edited });
  if (fresh.title) document.title = fresh.title;

  // On a phone the answer is above the form, and its height has just changed. On a desktop the form scrolls by itself.
  const scroller = getComputedStyle(form.parentElement).position === "sticky" ? form.parentElement : window;
  if (form.contains(focused)) scroller.scrollBy(0, focused.getBoundingClientRect().top - top);
  else if (!focused.isConnected) (document.getElementById(focused.id) ?? stops()[place])?.focus({ preventScroll: true });
  redraw();
}

function replace(region, next) {
  const twin = (element) => next.querySelector(`[id="${element.id}"]`);
  const scrolled = [region, ...region.querySelectorAll(".scroll[id]")].map((box) => [box === region ? next : twin(box), box.scrollLeft]);
  for (const details of region.querySelectorAll("details[open]")) twin(details)?.setAttribute("open", "");
  region.replaceWith(next);
  for (const [box, left] of scrolled) if (box && left) box.scrollLeft = left;
}

/**
 * The server tidies the boxes, and fills one in when the question changes.
 * The box being `edited` is left alone, and so is an empty one that has just been `entered` to type in.
 */
export function syncForm(form, fresh, { edited, entered = document.activeElement }) {
  const twins = (selector) =>
    [...form.querySelectorAll(selector)].map((ours) => [ours, fresh.getElementById(ours.id)]).filter(([, twin]) => twin);
  for (const [text, twin] of twins(".error, [data-sync]")) {
    if (!text.isEqualNode(twin)) text.replaceChildren(...twin.cloneNode(true).childNodes);
  }
  for (const message of form.querySelectorAll(".error:not(:empty)")) message.closest("details")?.setAttribute("open", "");
  for (const symbol of form.querySelectorAll(".symbol")) symbol.textContent = fresh.querySelector(".symbol").textContent;
  const isTyping = edited?.type === "text" && edited === document.activeElement;
  const untouchable = isTyping ? (edited.closest(".control, .change") ?? edited) : undefined;
  for (const [control, twin] of twins("input[id], select[id]")) {
    for (const name of SYNCED) {
      if (twin.hasAttribute(name)) control.setAttribute(name, twin.getAttribute(name));
      else control.removeAttribute(name);
    }
    const awaitsTyping = control === entered && control.type === "text" && !control.value;
    if (!awaitsTyping && !untouchable?.contains(control)) setValue(control, twin);
  }
}

function setValue(control, twin) {
  if (control.type === "checkbox") control.checked = twin.checked;
  if (control.value === twin.value) return;
  const wasSelected = control === document.activeElement && control.selectionEnd > control.selectionStart;
  control.value = twin.value;
  if (wasSelected) control.select();
}
