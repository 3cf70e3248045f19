// Fetches the server's result as the user types. All the arithmetic stays on the server.
import { announce } from "./announce.js";
import { swapIn, syncForm } from "./swap.js";

const TYPING_MS = 150;
const PATIENCE_MS = 3000;
const TIMEOUT_MS = 10000;
const STATUS = {
  updating: "Updating…",
  waiting: "Out of date: finish typing to update",
  failed: "Could not update. Choose Calculate to try again.",
};

/** The server's markup, or nothing if it cannot be had. Older Safari has no `AbortSignal.timeout`. */
async function fetchParts(url) {
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), TIMEOUT_MS);
  try {
    const reply = await fetch(url, { signal: patience.signal });
    return reply.ok ? new DOMParser().parseFromString(await reply.text(), "text/html") : undefined;
  } catch {
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

export function updateAsTyped(form) {
  const answer = () => document.getElementById("answer");
  const frame = form.closest(".calculator");
  const ticker = document.getElementById("ticker");
  const values = () => [...new FormData(form)];
  // Hidden fields that place this plan in a comparison belong in the address, not in the plan.
  const context = [...form.querySelectorAll("[data-context]")].map((input) => [input.name, input.value]);
  const queryOf = (pairs) => `${new URLSearchParams(pairs.filter(([name]) => !context.some(([key]) => key === name)))}`;

  let latest = 0; // numbers each change, so that a late reply can be recognised
  let timer;
  let heldErrors; // shows a reply's errors, kept back while the value may be half typed
  let lastEdited; // a run of edits to one text box is one step of history
  let tidy; // shows the box that was being typed in as the server writes it
  let search = location.search;

  function setState(state) {
    if (state) frame.dataset.state = state;
    else delete frame.dataset.state;
    if (state) answer().querySelector(".status").textContent = STATUS[state];
    for (const button of document.querySelectorAll("[data-copy]")) button.disabled = Boolean(state);
    ticker.textContent = STATUS[state] ?? answer().dataset.headline;
    placeTicker();
  }

  function placeTicker() {
    ticker.hidden = answer().querySelector("h2").getBoundingClientRect().top > (window.visualViewport?.offsetTop ?? 0);
  }

  function markStale() {
    clearTimeout(timer);
    heldErrors = tidy = undefined;
    announce("");
    setState("updating");
    return ++latest;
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
    history[isNewStep ? "pushState" : "replaceState"](values(), "", form.action + next);
    [lastEdited, search] = [source, location.search];
  }

  /** `replacing` holds the values of a form with other rows, which then takes this one's place. */
  async function update(source, replacing) {
    const mine = markStale();
    const fresh = await fetchParts(`${form.dataset.live}?${queryOf(replacing ?? values())}`);
    if (mine !== latest) return false;
    if (!fresh?.getElementById("answer")) {
      setState("failed");
      announce(STATUS.failed);
      return false;
    }
    const isError = Boolean(fresh.querySelector("#answer.problem"));
    const show = () => {
      clearTimeout(timer);
      heldErrors = undefined;
      swapIn(fresh, form, { whole: Boolean(replacing), edited: source });
      tidy = replacing ? undefined : (entered) => syncForm(form, fresh, { entered });
      setState();
      if (source) remember(source);
      announce(answer().dataset.headline);
    };
    const isTyping = source?.type === "text" && source === document.activeElement;
    if (isError && !replacing && (isTyping || isFillingRow())) {
      setState("waiting");
      heldErrors = show;
      if (!isFillingRow()) timer = setTimeout(show, PATIENCE_MS);
    } else show();
    return true;
  }

  form.addEventListener("input", ({ target }) => {
    markStale();
    timer = setTimeout(() => update(target), target.type === "text" ? TYPING_MS : 0);
  });

  // Waits out the click that moved the focus, so that the message does not shift its target.
  form.addEventListener("focusout", ({ relatedTarget }) => {
    tidy?.(relatedTarget);
    if (!heldErrors || isFillingRow(relatedTarget)) return;
    clearTimeout(timer);
    timer = setTimeout(heldErrors, 2 * TYPING_MS);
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
    const hasFailed = () => frame.dataset.state === "failed";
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

  // The bar that repeats the answer is not needed while the answer itself can be seen.
  addEventListener("scroll", placeTicker, { passive: true });
  // A phone's keyboard moves what is seen without scrolling the page.
  window.visualViewport?.addEventListener("scroll", placeTicker);

  history.replaceState(values(), "");
  setState();
}
