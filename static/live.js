// Updates the result as the form is edited, and keeps the address and the Back button in step.
// Each change is sent to the server, which does all the arithmetic and replies with HTML.
import { announce } from "./announce.js";
import { createDetailUpdater } from "./detail.js";
import { fetchHtml, parseHtml } from "./parts.js";
import { isTypingIn, swapInReply, syncForm, syncWording } from "./swap.js";

// Two, so that the last key of a run need not wait for the reply to the one before it.
const MAX_REQUESTS_IN_FLIGHT = 2;
const MAX_DETAIL_DELAY_MS = 300;
// How long an error is held back while its value may be only half typed.
const ERROR_DELAY_MS = 3000;
// About how long a click lasts, from press to release.
const CLICK_MS = 300;
const HISTORY_RETRY_MS = 3000;
// By the answer's `data-state`. An answer that is up to date has no state.
const STATUS_MESSAGES = {
  updating: "Updating…",
  waiting: "Out of date: finish typing to update",
  failed: "Could not update. Choose Calculate to try again.",
};

/** Makes the page follow every change to `form`, without reloading. */
export function enableLiveUpdates(form) {
  // Hidden fields that place this plan in a comparison. They belong in the address, but not in the plan.
  const contextEntries = [...form.querySelectorAll("[data-context]")].map(({ name, value }) => [name, value]);
  const contextNames = new Set(contextEntries.map(([name]) => name));
  const detail = createDetailUpdater(form, () => showState("failed"));

  let latestChange = 0; // counts the changes, so that a late reply can be recognised
  let requestsInFlight = 0;
  let wakeQueuedRequest; // resumes the newest change that is waiting to be sent
  let timer; // shows held errors, or retries the history; any new change cancels it
  let showHeldErrors; // set while a reply's errors are held back
  let replyToSync; // the reply on show, whose tidied values the form takes when the focus moves
  let lastEdited; // the control that made the current history entry
  let currentSearch = location.search; // the query string of the plan on show

  /** Returns the form's values as [name, value] pairs. */
  function readEntries() {
    return [...new FormData(form)];
  }

  /** Returns the query string of the plan in `entries`. */
  function buildQuery(entries) {
    const planEntries = entries.filter(([name]) => !contextNames.has(name));
    return new URLSearchParams(planEntries).toString();
  }

  /**
   * Sends the form and shows the reply. Returns false if that failed, or a newer change overtook it.
   *
   * `source` is the control or form that caused the update. Without one, the history is left alone.
   * `newEntries` are sent in place of the form's values, and the reply's fields then replace the form's.
   */
  async function update(source, newEntries) {
    latestChange++;
    const change = latestChange;
    const query = buildQuery(newEntries ?? readEntries());
    const sentAt = performance.now();
    // The request goes first, so that the server works while the page is being marked.
    const pendingReply = fetchReply(query, change);
    markStale();
    const reply = await pendingReply;
    if (change !== latestChange) return false;
    if (!reply?.getElementById("answer")) {
      showState("failed");
      return false;
    }

    const hasErrors = Boolean(reply.querySelector("#answer.problem"));
    const isTyping = isTypingIn(source);
    const replaceAllFields = Boolean(newEntries);

    function showReply() {
      clearTimeout(timer);
      showHeldErrors = undefined;
      swapInReply(reply, form, { replaceAllFields, edited: source });
      replyToSync = replaceAllFields ? undefined : reply;
      showState();
      updateTickerVisibility();
      // Where an answer is slow, another key is likely to come before the detail could be shown.
      const detailDelayMs = isTyping ? Math.min(performance.now() - sentAt, MAX_DETAIL_DELAY_MS) : 0;
      detail.update(query, detailDelayMs);
      announce(getAnswer().dataset.headline);
      if (source) recordInHistory(source);
    }

    if (hasErrors && !replaceAllFields && (isTyping || isInUnfinishedRow(document.activeElement))) {
      holdErrors(reply, showReply);
    } else {
      showReply();
    }
    return true;
  }

  /** Returns the server's document for `query`, or undefined if it failed or `change` was overtaken. */
  async function fetchReply(query, change) {
    if (requestsInFlight >= MAX_REQUESTS_IN_FLIGHT) {
      // Only the newest change waits. An older one wakes, finds that it was overtaken, and gives up.
      wakeQueuedRequest?.();
      await new Promise((resolve) => {
        wakeQueuedRequest = resolve;
      });
      if (change !== latestChange) return undefined;
    }
    requestsInFlight++;
    const html = await fetchHtml(`${form.dataset.live}?${query}`);
    requestsInFlight--;
    wakeQueuedRequest?.();
    return change === latestChange ? parseHtml(html) : undefined;
  }

  /** Marks the result as out of date, and drops whatever was waiting to be shown. */
  function markStale() {
    clearTimeout(timer);
    showHeldErrors = undefined;
    replyToSync = undefined;
    announce("");
    showState("updating");
    detail.markStale();
  }

  /** Puts off showing a reply's errors until the focus leaves or, outside an unfinished row, typing stops. */
  function holdErrors(reply, showReply) {
    showState("waiting");
    // Each row's labels and keypad are updated now, although the errors are held back.
    syncWording(form, reply);
    showHeldErrors = showReply;
    if (!isInUnfinishedRow(document.activeElement)) timer = setTimeout(showReply, ERROR_DELAY_MS);
  }

  /** Puts the plan in the address bar. A run of edits to one text input makes a single history entry. */
  function recordInHistory(source) {
    const planQuery = getAnswer().dataset.query ?? buildQuery(readEntries());
    const contextQuery = new URLSearchParams(contextEntries).toString();
    const search = `?${[planQuery, contextQuery].filter(Boolean).join("&")}`;
    const continuesEdit = source === lastEdited && source.type === "text";
    try {
      if (search === currentSearch || continuesEdit) {
        history.replaceState(readEntries(), "", form.action + search);
      } else {
        history.pushState(readEntries(), "", form.action + search);
      }
    } catch {
      // Safari allows only so many history changes in a few seconds.
      timer = setTimeout(() => recordInHistory(source), HISTORY_RETRY_MS);
      return;
    }
    lastEdited = source;
    currentSearch = location.search;
  }

  /** Tidies the field that was left, and shows any errors that were held back. */
  function handleFocusOut({ relatedTarget }) {
    if (replyToSync) syncForm(form, replyToSync, { focused: relatedTarget });
    if (!showHeldErrors || isInUnfinishedRow(relatedTarget)) return;
    // Wait out the click that moved the focus, so that the message does not shift what is being clicked.
    clearTimeout(timer);
    timer = setTimeout(showHeldErrors, CLICK_MS);
  }

  /** Updates in place of submitting. Saving a plan, or an update that fails, submits as plain HTML. */
  async function handleSubmit(event) {
    const button = event.submitter;
    if (button?.name === "save" || hasUpdateFailed()) return;
    event.preventDefault();
    if (button?.name) {
      await submitWithButton(button);
    } else {
      const wasUpdated = await update(form);
      if (wasUpdated) scrollToAnswer();
    }
    if (hasUpdateFailed()) (button ?? form.querySelector("button")).click();
  }

  /** Handles a button that adds or removes a row, or chooses one reading of an ambiguous number. */
  async function submitWithButton(button) {
    const findRows = () => [...form.querySelectorAll(".change")];
    const oldRowIds = findRows().map((row) => row.id);
    const wasUpdated = await update(button, [...readEntries(), [button.name, button.value]]);
    if (!wasUpdated) return;

    // The button has been replaced, so focus the new row, or else the button's new version, the field that
    // was ambiguous, or the Add buttons.
    const addedRow = findRows().find((row) => !oldRowIds.includes(row.id));
    const fallbackId = button.name === "use" ? button.value.split(":")[0] : "add-change";
    const nextFocus = addedRow?.querySelector("select") ?? document.getElementById(button.id || fallbackId);
    nextFocus.focus();
  }

  /** Shows the plan that Back or Forward has reached, from the form values saved in its history entry. */
  function handlePopState({ state: savedEntries }) {
    // Following a link within the page makes an entry too, which has no values yet.
    if (!savedEntries) history.replaceState(readEntries(), "");
    if (location.search === currentSearch) return;
    if (!savedEntries) {
      location.reload();
      return;
    }
    lastEdited = undefined;
    currentSearch = location.search;
    update(undefined, savedEntries);
  }

  form.addEventListener("input", ({ target }) => update(target));
  form.addEventListener("focusout", handleFocusOut);
  form.addEventListener("submit", handleSubmit);
  addEventListener("popstate", handlePopState);
  keepValuesInPageCache(form);
  addEventListener("pageshow", ({ persisted }) => {
    // Leaving the page may have cut off a request.
    if (persisted && (getAnswer().dataset.state || detail.isStale())) setTimeout(() => update(form));
  });
  addEventListener("scroll", updateTickerVisibility, { passive: true });
  // A phone's keyboard moves what is seen without scrolling the page.
  window.visualViewport?.addEventListener("scroll", updateTickerVisibility);

  showState();
  updateTickerVisibility();

  // After Reload or Back the page comes from its link, which holds neither the unknown's box nor the units and
  // dates as they were typed. The history entry does.
  const savedEntries = history.state;
  if (!savedEntries) history.replaceState(readEntries(), "");
  else if (buildQuery(savedEntries) !== buildQuery(readEntries())) update(undefined, savedEntries);
}

/** Returns the answer card, which an update replaces. */
function getAnswer() {
  return document.getElementById("answer");
}

/** Returns the bar that repeats the answer while the form is being edited. */
function getTicker() {
  return document.getElementById("ticker");
}

function hasUpdateFailed() {
  return getAnswer().dataset.state === "failed";
}

/** Shows one of the states in STATUS_MESSAGES or, with no argument, that the answer is up to date. */
function showState(state) {
  const answer = getAnswer();
  // A new answer arrives with no state, so there is never one to clear.
  if (state) {
    answer.dataset.state = state;
    answer.querySelector(".status").textContent = STATUS_MESSAGES[state];
  }
  if (state === "failed") announce(STATUS_MESSAGES.failed);
  for (const button of answer.querySelectorAll("[data-copy]")) button.disabled = Boolean(state);
  getTicker().textContent = state ? STATUS_MESSAGES[state] : answer.dataset.headline;
}

/** Hides the ticker unless the answer's headline has scrolled off the top of the screen. */
function updateTickerVisibility() {
  const ticker = getTicker();
  const headlineTop = getAnswer().querySelector("h2").getBoundingClientRect().top;
  const shouldHide = headlineTop > (window.visualViewport?.offsetTop ?? 0);
  if (ticker.hidden !== shouldHide) ticker.hidden = shouldHide;
}

/** Scrolls to the answer and focuses it, unless it already starts in the top half of the window. */
function scrollToAnswer() {
  const answer = getAnswer();
  const { top } = answer.getBoundingClientRect();
  if (top >= 0 && top <= innerHeight / 2) return;
  answer.scrollIntoView();
  answer.focus({ preventScroll: true });
}

/** Returns whether `element` is in a change row whose amount is visible and empty: that is no mistake yet. */
function isInUnfinishedRow(element) {
  const amount = element?.closest(".change")?.querySelector(".amount input");
  const isVisible = Boolean(amount?.offsetParent);
  return isVisible && !amount.value.trim();
}

/** Undoes WebKit's reset of a form with autocomplete="off" when Back brings the page out of its cache. */
function keepValuesInPageCache(form) {
  let savedControls = [];

  function restore() {
    for (const { control, value, checked } of savedControls) {
      if (!control.name) continue;
      control.value = value;
      control.checked = checked;
    }
  }

  addEventListener("pagehide", () => {
    savedControls = [...form.elements].map((control) => ({
      control,
      value: control.value,
      checked: control.checked,
    }));
  });
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted) return;
    restore();
    // The reset can come just after this event.
    setTimeout(restore);
  });
}
