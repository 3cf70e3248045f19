// Updates `#detail`: the chart, the formula and the tables. They have a request of their own, which follows
// the answer's, so that the answer never waits for them.
import { redrawCharts } from "./chart.js";
import { fetchHtml, parseHtml } from "./parts.js";
import { preserveFocus, replaceRegion } from "./swap.js";

// Laid out all at once, these would freeze a slow phone. The stylesheet lets the browser skip each one while
// it is out of sight, until it has the class `laid-out`.
const HEAVY_SECTION_IDS = ["formula", "what-if", "schedule"];

/**
 * Returns the functions that keep the detail in step with `form`. They do nothing on a page without one.
 * `onFailure` is called when a new detail cannot be fetched.
 */
export function createDetailUpdater(form, onFailure) {
  // Counts the form's changes, so that work for an earlier one can be dropped.
  let latestChange = 0;

  /** Marks the detail as out of date, and drops any update that is under way. */
  function markStale() {
    latestChange++;
    const detail = getDetail();
    if (!detail) return;
    detail.setAttribute("aria-busy", "true");
    for (const button of detail.querySelectorAll("[data-copy]")) button.disabled = true;
  }

  /** Returns whether the detail is out of date. */
  function isStale() {
    return Boolean(getDetail()?.hasAttribute("aria-busy"));
  }

  /** Waits `delayMs`, and then fetches and shows the detail for `query`, unless the form changes first. */
  async function update(query, delayMs) {
    if (!getDetail()) return;
    const change = latestChange;
    await new Promise((resolve) => setTimeout(resolve, delayMs));
    if (change !== latestChange) return;
    const html = await fetchHtml(`${form.dataset.live}/detail?${query}`);
    if (change !== latestChange) return;

    const newDetail = parseHtml(html)?.getElementById("detail");
    if (!newDetail) {
      onFailure();
      return;
    }
    copySectionHeights(newDetail);
    preserveFocus(form, () => replaceRegion(getDetail(), newDetail));
    redrawCharts();
    layOutSections(change);
  }

  /** Lays out the heavy sections one at a time, with a paint before each. */
  async function layOutSections(change) {
    for (const id of HEAVY_SECTION_IDS) {
      await waitForPaint();
      if (change !== latestChange) return;
      document.getElementById(id)?.classList.add("laid-out");
    }
  }

  layOutSections(latestChange);
  return { markStale, isStale, update };
}

function getDetail() {
  return document.getElementById("detail");
}

/** Returns a promise that resolves just after the next frame is painted. */
function waitForPaint() {
  return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

/** Gives each new section its old height until it is laid out, so that the page does not jump. */
function copySectionHeights(newDetail) {
  for (const id of HEAVY_SECTION_IDS) {
    const height = document.getElementById(id)?.offsetHeight;
    if (height) newDetail.querySelector(`#${id}`)?.style.setProperty("--height", `${height}px`);
  }
}
