// Fetches the server's result as the user types. All the arithmetic stays on the server.
import { announce } from "./announce.js";
import { detailOf } from "./detail.js";
import { fetchParts, parse } from "./parts.js";
import { swapIn, syncForm, syncWords } from "./swap.js";

// Two, so that the last key of a run need not wait for the reply to the one before it.
const MOST_IN_FLIGHT = 2;
const LONGEST_PAUSE_MS = 300;
const CLICK_MS = 300;
const PATIENCE_MS = 3000;
const STATUS = {
  updating: "Updating…",
  waiting: "Out of date: finish typing to update",
  failed: "Could not update. Choose Calculate to try again.",
};

export function updateAsTyped(form) {
  const answer = () => document.getElementById("answer");
  const ticker = document.getElementById("ticker");
  const values = () => [...new FormData(form)];
  // Hidden fields that place this plan in a comparison belong in the address, not in the plan.
  const context = [...form.querySelectorAll("[data-context]")].map((input) => [input.name, input.value]);
  const queryOf = (pairs) => `${new URLSearchParams(pairs.filter(([name]) => !context.some(([key]) => key === name)))}`;

  const detail = detailOf(form, () => setState("failed"));

  let latest = 0; // numbers each change, so that a late reply can be recognised
  let inFlight = 0;
  let waiting; // wakes the newest change that is waiting to be sent
  let timer;
  let heldErrors; // shows a reply's errors, kept back while the value may be half typed
  let lastEdited; // a run of edits to one text box is one step of history
  let tidy; // shows the box that was being typed in as the server writes it
  let search = location.search;

  function setState(state) {
    // A new answer comes with no state.
    if (state) {
      answer().dataset.state = state;
      answer().querySelector(".status").textContent = STATUS[state];
    }
    if (state === "failed") announce(STATUS.failed);
    for (const button of answer().querySelectorAll("[data-copy]")) button.disabled = Boolean(state);
    ticker.textContent = STATUS[state] ?? answer().dataset.headline;
  }

  function placeTicker() {
    const isHidden = answer().querySelector("h2").getBoundingClientRect().top > (window.visualViewport?.offsetTop ?? 0);
    if (ticker.hidden !== isHidden) ticker.hidden = isHidden;
  }

  function markStale() {
    clearTimeout(timer);
    heldErrors = tidy = undefined;
    announce("");
    setState("updating");
    detail.markStale();
  }

  /** The reply to that change, or nothing if it failed or a newer change has been made. */
  async function send(query, mine) {
    if (inFlight >= MOST_IN_FLIGHT) {
      waiting?.();
      await new Promise((wake) => (waiting = wake));
      if (mine !== latest) return undefined;
    }
    inFlight++;
    const text = await fetchParts(`${form.dataset.live}?${query}`);
    inFlight--;
    waiting?.();
    return mine === latest ? parse(text) : undefined;
  }

  /** A new row is half filled until its amount is, and that is no mistake. */
  function isFillingRow(focused = document.activeElement) {
    const amount = focused?.closest(".change")?.querySelector(".amount input");
    return Boolean(amount?.offsetParent) && !amount.value.trim();
  }

  function remember(source) {
    const query = answer().dataset.query ?? queryOf(values());
    const next = `?${[query, `${new URLSearchParams(context)}`].filter(Boolean).join("&")}`;
    const isNewStep = next !== search && (source !== lastEdited || source.type !== "text");
    try {
      history[isNewStep ? "pushState" : "replaceState"](values(), "", form.action + next);
    } catch {
      // Safari allows only so many in a few seconds.
      timer = setTimeout(() => remember(source), PATIENCE_MS);
      return;
    }
    [lastEdited, search] = [source, location.search];
  }

  /** `replacing` holds the values of a form with other rows, which then takes this one's place. */
  async function update(source, replacing) {
    const [mine, query, sent] = [++latest, queryOf(replacing ?? values()), performance.now()];
    const reply = send(query, mine);
    markStale();
    const fresh = await reply;
    if (mine !== latest) return false;
    if (!fresh?.getElementById("answer")) {
      setState("failed");
      return false;
    }
    const isError = Boolean(fresh.querySelector("#answer.problem"));
    const isTyping = source?.type === "text" && source === document.activeElement;
    const show = () => {
      clearTimeout(timer);
      heldErrors = undefined;
      swapIn(fresh, form, { whole: Boolean(replacing), edited: source });
      tidy = replacing ? undefined : (entered) => syncForm(form, fresh, { entered });
      setState();
      placeTicker();
      // Where an answer is slow, another key is likely before the rest could be shown.
      detail.update(query, isTyping ? Math.min(performance.now() - sent, LONGEST_PAUSE_MS) : 0);
      announce(answer().dataset.headline);
      if (source) remember(source);
    };
    if (isError && !replacing && (isTyping || isFillingRow())) {
      setState("waiting");
      syncWords(form, fresh);
      heldErrors = show;
      if (!isFillingRow()) timer = setTimeout(show, PATIENCE_MS);
    } else show();
    return true;
  }

  form.addEventListener("input", ({ target }) => update(target));

  // Waits out the click that moved the focus, so that the message does not shift its target.
  form.addEventListener("focusout", ({ relatedTarget }) => {
    tidy?.(relatedTarget);
    if (!heldErrors || isFillingRow(relatedTarget)) return;
    clearTimeout(timer);
    timer = setTimeout(heldErrors, CLICK_MS);
  });

  function showAnswer() {
    const { top } = answer().getBoundingClientRect();
    if (top >= 0 && top <= innerHeight / 2) return;
    answer().scrollIntoView();
    answer().focus({ preventScroll: true });
  }

  /** Adds or removes a row, or takes one reading of a number that has two. */
  async function press(button) {
    const before = [...form.querySelectorAll(".change")].map((row) => row.id);
    if (!(await update(button, [...values(), [button.name, button.value]]))) return;
    const added = [...form.querySelectorAll(".change")].find((row) => !before.includes(row.id));
    const next = button.name === "use" ? button.value.split(":")[0] : "add-change";
    (added?.querySelector("select") ?? document.getElementById(next)).focus();
  }

  // When the script cannot update, the form submits as plain HTML.
  form.addEventListener("submit", async (event) => {
    const hasFailed = () => answer().dataset.state === "failed";
    const button = event.submitter;
    if (button?.name === "save" || hasFailed()) return;
    event.preventDefault();
    if (button?.name) await press(button);
    else if (await update(form)) showAnswer();
    if (hasFailed()) (button ?? form.querySelector("button")).click();
  });

  addEventListener("popstate", ({ state }) => {
    // Following a link within the page makes an entry too.
    if (!state) history.replaceState(values(), "");
    if (location.search === search) return;
    if (!state) return location.reload();
    [lastEdited, search] = [undefined, location.search];
    update(undefined, state);
  });

  // WebKit resets a form with autocomplete="off" when Back brings the page out of its cache.
  let left;
  addEventListener("pagehide", () => (left = [...form.elements].map((it) => [it, it.value, it.checked])));
  addEventListener("pageshow", ({ persisted }) => {
    if (!persisted) return;
    const restore = () => left.forEach(([control, value, checked]) => control.name && Object.assign(control, { value, checked }));
    restore();
    // The reset can come just after this event.
    setTimeout(restore);
    // Leaving the page may have cut off a request.
    if (answer().dataset.state || detail.isStale()) setTimeout(() => update(form));
  });

  // The bar that repeats the answer is not needed while the answer itself can be seen.
  addEventListener("scroll", placeTicker, { passive: true });
  // A phone's keyboard moves what is seen without scrolling the page.
  window.visualViewport?.addEventListener("scroll", placeTicker);

  history.replaceState(values(), "");
  setState();
  placeTicker();
}
