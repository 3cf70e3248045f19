// Moves what the server has just rendered into the page, without disturbing focus, scrolling or typing.
// `reply` is always the server's new document. An element is matched to its new version by id.

// The attributes of a form control that the server may change.
const SYNCED_ATTRIBUTES = ["aria-invalid", "data-decimal", "data-group", "data-lakhs"];

/**
 * Replaces each `[data-swap]` region that has changed, and brings the form and the title up to date.
 * With `replaceAllFields` the form's fields are replaced too, since it may have gained or lost rows.
 * Otherwise they are updated in place, where `edited` is the control that caused the update.
 */
export function swapInReply(reply, form, { replaceAllFields, edited }) {
  preserveFocus(form, () => {
    for (const region of document.querySelectorAll("[data-swap]")) {
      const newRegion = reply.getElementById(region.id);
      if (!region.isEqualNode(newRegion)) replaceRegion(region, newRegion);
    }
    if (replaceAllFields) replaceFields(form, reply);
    else syncForm(form, reply, { edited });
  });
  if (reply.title) document.title = reply.title;
}

/** Calls `changePage`, keeping the focus where it was, and a focused field where it was on the screen. */
export function preserveFocus(form, changePage) {
  const focused = document.activeElement;
  const isInForm = form.contains(focused);
  const oldTop = isInForm ? focused.getBoundingClientRect().top : 0;
  const oldIndex = isInForm ? -1 : findFocusable().indexOf(focused);

  changePage();

  if (!focused.isConnected) {
    const replacement = document.getElementById(focused.id) ?? findFocusable()[oldIndex];
    replacement?.focus({ preventScroll: true });
  } else if (isInForm) {
    // On a phone the answer is above the form, so a change in its height moves the field.
    const distance = focused.getBoundingClientRect().top - oldTop;
    if (distance) window.scrollBy(0, distance);
  }
}

/** Returns the elements that can have the focus, but for form fields, in the order of the page. */
function findFocusable() {
  return [...document.querySelectorAll("a, button, summary, [tabindex]")];
}

/** Replaces `region` with `newRegion`, keeping its open folds open and its sideways scrolling in place. */
export function replaceRegion(region, newRegion) {
  const findNewVersion = (element) => newRegion.querySelector(`[id="${element.id}"]`);

  const scrollPositions = [[newRegion, region.scrollLeft]];
  for (const scroller of region.querySelectorAll(".scroll[id]")) {
    scrollPositions.push([findNewVersion(scroller), scroller.scrollLeft]);
  }
  for (const details of region.querySelectorAll("details[open]")) {
    findNewVersion(details)?.setAttribute("open", "");
  }
  region.replaceWith(newRegion);
  // An element can be scrolled only once it is in the page.
  for (const [scroller, scrollLeft] of scrollPositions) {
    if (scroller && scrollLeft) scroller.scrollLeft = scrollLeft;
  }
}

/** Replaces all the form's fields with the reply's. */
function replaceFields(form, reply) {
  // A reply lists only the chosen currency and number format, so the page's full lists are moved across.
  for (const [select, newSelect] of pairWithReply(form, reply, "#currency, #locale")) {
    const [chosen] = newSelect.options;
    newSelect.replaceChildren(...select.options);
    const isListed = [...newSelect.options].some((option) => option.value === chosen.value);
    if (!isListed) newSelect.prepend(chosen);
    newSelect.value = chosen.value;
  }
  replaceRegion(form.querySelector("#fields"), reply.getElementById("fields"));
}

/**
 * Copies the reply's wording, errors and values into the form. The server tidies what was typed, and fills
 * in a field when the question changes.
 *
 * Two things keep their values, because someone is typing in them or is about to: the `edited` input, with
 * its unit or the rest of its row, and the `focused` input if it is empty.
 */
export function syncForm(form, reply, { edited, focused = document.activeElement }) {
  syncWording(form, reply);
  for (const [error, newError] of pairWithReply(form, reply, ".error")) copyContent(error, newError);
  for (const error of form.querySelectorAll(".error:not(:empty)")) {
    error.closest("details")?.setAttribute("open", "");
  }

  let typingArea;
  if (isTypingIn(edited)) typingArea = edited.closest(".change") ?? edited.closest(".box");
  for (const [control, newControl] of pairWithReply(form, reply, "input[id], select[id]")) {
    for (const name of SYNCED_ATTRIBUTES) copyAttribute(control, newControl, name);
    const awaitsTyping = control === focused && control.type === "text" && !control.value;
    if (!awaitsTyping && !typingArea?.contains(control)) copyValue(control, newControl);
  }
}

/** Copies the reply's wording, phone keypads and currency symbol into the form, but no errors or values. */
export function syncWording(form, reply) {
  for (const [words, newWords] of pairWithReply(form, reply, "[data-sync]")) copyContent(words, newWords);
  for (const [input, newInput] of pairWithReply(form, reply, "input[type=text]")) {
    copyAttribute(input, newInput, "inputmode");
  }
  for (const symbol of form.querySelectorAll(".symbol")) copyContent(symbol, reply.querySelector(".symbol"));
}

/** Returns whether `control`, which may be undefined, is a text input that has the focus. */
export function isTypingIn(control) {
  return control?.type === "text" && control === document.activeElement;
}

/** Returns [element, its new version] for each match of `selector` in the form that the reply also has. */
function pairWithReply(form, reply, selector) {
  const pairs = [];
  for (const element of form.querySelectorAll(selector)) {
    const newElement = reply.getElementById(element.id);
    if (newElement) pairs.push([element, newElement]);
  }
  return pairs;
}

/** Gives `target` a copy of the children of `source`, unless the two are the same already. */
function copyContent(target, source) {
  if (!target.isEqualNode(source)) target.replaceChildren(...source.cloneNode(true).childNodes);
}

/** Sets or removes an attribute of `target`, so that it matches `source`. */
function copyAttribute(target, source, name) {
  const value = source.getAttribute(name);
  if (value === null) target.removeAttribute(name);
  else if (value !== target.getAttribute(name)) target.setAttribute(name, value);
}

/** Gives `target` the value of `source`. Text that was selected, as after tabbing in, stays selected. */
function copyValue(target, source) {
  if (target.type === "checkbox") target.checked = source.checked;
  if (target.value === source.value) return;
  const wasSelected = target === document.activeElement && target.selectionEnd > target.selectionStart;
  target.value = source.value;
  // A value must not arrive unseen in a closed fold.
  if (source.closest("details[open]")) target.closest("details").open = true;
  if (wasSelected) target.select();
}
