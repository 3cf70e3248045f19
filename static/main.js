// Every page works without script; these modules only add to it.
import { regroupAsTyped } from "./amounts.js";
import { enableChart } from "./chart.js";
import { enableCopying } from "./copy.js";
import { updateAsTyped } from "./live.js";

enableCopying();
enableChart();
document.addEventListener("click", ({ target }) => target.id === "print" && print());
const form = document.querySelector("form[data-live]");
if (form) {
  regroupAsTyped(form);
  updateAsTyped(form);
}

async function layOutSections() {
  for (const section of ["formula", "what-if", "schedule"]) {
    await new Promise((next) => requestAnimationFrame(() => setTimeout(next)));
    document.body.classList.add(`with-${section}`);
  }
}
layOutSections();
