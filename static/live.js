// Fetches the server's result as the user types. All the arithmetic stays on the server.
import { announce } from "./announce.js";
import { swapIn } from "./swap.js";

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
  const ticker = document.getElementById("ticker");
  const values = () => [...new FormData(form)];
  // Hidden fields that place this plan in a comparison belong in the address, not in the plan.
  const context = [...form.querySelectorAll("[data-context]")].map((input) => [input.name, input.value]);
  const typed = () => `${new URLSearchParams(values().filter(([name]) => !context.some(([key]) => key === name)))}`;

  let latest = 0; // numbers each change, so that a late reply can be recognised
  let timer;
  let heldErrors; // shows a reply's errors, kept back while the value may be half typed
  let lastEdited; // a run of edits to one text box is one step of history
  let search = location.search;

  function setState(state) {
    if (state) form.parentElement.dataset.state = state;
    else delete form.parentElement.dataset.state;
    if (state) answer().querySelector(".status").textContent = STATUS[state];
    for (const button of document.querySelectorAll("[data-copy]")) button.disabled = Boolean(state);
    ticker.textContent = STATUS[state] ?? answer().dataset.headline;
  }

  function markStale() {
    clearTimeout(timer);
    heldErrors = undefined;
    announce("");
    setState("updating");
    return ++latest;
  }

  function remember(source) {
    const query = answer().dataset.query ?? typed();
    const next = `?${[query, `${new URLSearchParams(context)}`].filter(Boolean).join("&")}`;
    const isNewStep = next !== search && (source !== lastEdited || source.type !== "text");
    history[isNewStep ? "pushState" : "replaceState"](values(), "", form.action + next);
    [lastEdited, search] = [source, location.search];
  }

  async function update(source) {
    const mine = markStale();
    const fresh = await fetchParts(`${form.dataset.live}?${typed()}`);
    if (mine !== latest) return;
    if (!fresh?.getElementById("answer")) {
      if (source === form) return form.submit();
      setState("failed");
      announce(STATUS.failed);
      return;
    }
    const isError = Boolean(fresh.querySelector("#answer.problem"));
    const show = () => {
      clearTimeout(timer);
      heldErrors = undefined;
      swapIn(fresh, form);
      setState();
      if (source) remember(source);
      announce(answer().dataset.headline);
    };
    if (isError && source?.type === "text" && source === document.activeElement) {
      setState("waiting");
      [heldErrors, timer] = [show, setTimeout(show, PATIENCE_MS)];
    } else show();
  }

  form.addEventListener("input", ({ target }) => {
    markStale();
    timer = setTimeout(() => update(target), target.type === "text" ? TYPING_MS : 0);
  });

  // Waits out the click that moved the focus, so that the message does not shift its target.
  form.addEventListener("focusout", () => {
    if (!heldErrors) return;
    clearTimeout(timer);
    timer = setTimeout(heldErrors, 2 * TYPING_MS);
  });

  form.addEventListener("submit", async (event) => {
    if (event.submitter?.name || form.parentElement.dataset.state === "failed") return;
    event.preventDefault();
    const mine = latest + 1;
    await update(form);
    if (mine !== latest) return;
    const { top } = answer().getBoundingClientRect();
    if (top < 0 || top > innerHeight / 2) {
      answer().scrollIntoView();
      answer().focus({ preventScroll: true });
    }
  });

  addEventListener("popstate", ({ state }) => {
    // Following a link within the page makes an entry too.
    if (!state) history.replaceState(values(), "");
    if (location.search === search) return;
    if (!state) return location.reload();
    const saved = new Map(state);
    for (const control of form.querySelectorAll("[id][name]")) {
      if (control.type === "radio" || control.type === "checkbox") control.checked = saved.get(control.name) === control.value;
      else control.value = saved.get(control.name) ?? "";
    }
    [lastEdited, search] = [undefined, location.search];
    update();
  });

  history.replaceState(values(), "");
  setState();
}
