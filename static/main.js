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
