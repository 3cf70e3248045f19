// The chart, formula and tables. They follow the answer, so that it never waits for them.
import { redraw } from "./chart.js";
import { fetchParts, parse } from "./parts.js";
import { keepingPlace, replace } from "./swap.js";

const SECTIONS = ["formula", "what-if", "schedule"];
const region = () => document.getElementById("detail");
const afterPaint = () => new Promise((next) => requestAnimationFrame(() => setTimeout(next)));

export function detailOf(form, onFailure) {
  let latest = 0;

  /** Laid out all at once, the sections would freeze a slow phone. Until then, those out of sight are skipped. */
  async function layOut(mine) {
    for (const section of SECTIONS) {
      await afterPaint();
      if (mine !== latest) return;
      document.getElementById(section)?.classList.add("laid-out");
    }
  }

  function markStale() {
    latest++;
    region()?.setAttribute("aria-busy", "true");
    for (const button of region()?.querySelectorAll("[data-copy]") ?? []) button.disabled = true;
  }

  async function update(query, pause) {
    if (!region()) return;
    const mine = latest;
    await new Promise((next) => setTimeout(next, pause));
    const text = mine === latest && (await fetchParts(`${form.dataset.live}/detail?${query}`));
    if (mine !== latest) return;
    const fresh = parse(text)?.getElementById("detail");
    if (!fresh) return onFailure();
    // Sections that are skipped keep their height, so that the page does not jump.
    for (const id of SECTIONS) {
      const height = document.getElementById(id)?.offsetHeight;
      if (height) fresh.querySelector(`#${id}`)?.style.setProperty("--height", `${height}px`);
    }
    keepingPlace(form, () => replace(region(), fresh));
    redraw();
    layOut(mine);
  }

  layOut(latest);
  return { markStale, update, isStale: () => region()?.hasAttribute("aria-busy") };
}
