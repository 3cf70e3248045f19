// Moves a freshly rendered result into the page without disturbing the reader.
const SYNCED = ["aria-invalid", "data-decimal", "data-group", "data-lakhs"];
const stops = () => [...document.querySelectorAll("a, button, summary, [tabindex]")];

/** With `whole`, the form has gained or lost rows, so its fields are replaced too. */
export function swapIn(fresh, form, { whole, edited }) {
  keepingPlace(form, () => {
    for (const region of document.querySelectorAll("[data-swap]")) {
      const next = fresh.getElementById(region.id);
      if (!region.isEqualNode(next)) replace(region, next);
    }
    if (whole) replaceFields(form, fresh);
    else syncForm(form, fresh, { edited });
  });
  if (fresh.title) document.title = fresh.title;
}

/** Makes a change, and leaves the focus where it was in the page and on the screen. */
export function keepingPlace(form, change) {
  const focused = document.activeElement;
  const isInForm = form.contains(focused);
  const [top, place] = isInForm ? [focused.getBoundingClientRect().top] : [0, stops().indexOf(focused)];
  change();
  if (!focused.isConnected) return (document.getElementById(focused.id) ?? stops()[place])?.focus({ preventScroll: true });
  // On a phone the answer is above the form, and its height may have changed. On a desktop the form scrolls by itself.
  const moved = isInForm && focused.getBoundingClientRect().top - top;
  if (moved) (getComputedStyle(form.parentElement).position === "sticky" ? form.parentElement : window).scrollBy(0, moved);
}

/** A reply holds only the chosen currency and number format, so those lists stay. */
function replaceFields(form, fresh) {
  for (const [list, twin] of twins(form, fresh, "#currency, #locale")) {
    const [chosen] = twin.options;
    twin.replaceChildren(...list.options);
    if (![...twin.options].some((option) => option.value === chosen.value)) twin.prepend(chosen);
    twin.value = chosen.value;
  }
  replace(form.querySelector("#fields"), fresh.getElementById("fields"));
}

export function replace(region, next) {
  const twin = (element) => next.querySelector(`[id="${element.id}"]`);
  const scrolled = [region, ...region.querySelectorAll(".scroll[id]")].map((box) => [box === region ? next : twin(box), box.scrollLeft]);
  for (const details of region.querySelectorAll("details[open]")) twin(details)?.setAttribute("open", "");
  region.replaceWith(next);
  for (const [box, left] of scrolled) if (box && left) box.scrollLeft = left;
}

const twins = (form, fresh, selector) =>
  [...form.querySelectorAll(selector)].map((ours) => [ours, fresh.getElementById(ours.id)]).filter(([, twin]) => twin);

function copyText([text, twin]) {
  if (!text.isEqualNode(twin)) text.replaceChildren(...twin.cloneNode(true).childNodes);
}

function copyAttribute(control, twin, name) {
  if (!twin.hasAttribute(name)) control.removeAttribute(name);
  else if (control.getAttribute(name) !== twin.getAttribute(name)) control.setAttribute(name, twin.getAttribute(name));
}

/** A row's words and its keypad follow its kind, even while its errors are held back. */
export function syncWords(form, fresh) {
  twins(form, fresh, "[data-sync]").forEach(copyText);
  for (const [box, twin] of twins(form, fresh, "input[type=text]")) copyAttribute(box, twin, "inputmode");
  for (const symbol of form.querySelectorAll(".symbol")) copyText([symbol, fresh.querySelector(".symbol")]);
}

/**
 * The server tidies the boxes, and fills one in when the question changes.
 * The box being `edited` is left alone, and so is an empty one that has just been `entered` to type in.
 */
export function syncForm(form, fresh, { edited, entered = document.activeElement }) {
  syncWords(form, fresh);
  twins(form, fresh, ".error").forEach(copyText);
  for (const message of form.querySelectorAll(".error:not(:empty)")) message.closest("details")?.setAttribute("open", "");
  const isTyping = edited?.type === "text" && edited === document.activeElement;
  const untouchable = isTyping ? (edited.closest(".control, .change") ?? edited) : undefined;
  for (const [control, twin] of twins(form, fresh, "input[id], select[id]")) {
    for (const name of SYNCED) copyAttribute(control, twin, name);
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
