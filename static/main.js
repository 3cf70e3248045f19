// Every page works without script; these modules only add to it.
import { enableAges } from "./ages.js";
import { regroupAsTyped } from "./amounts.js";
import { loadAndDraw, showChart } from "./chart.js";
import { enableCopying } from "./copy.js";
import { updateAsTyped } from "./live.js";

enableCopying();
showChart();
// The browser's own Print does not wait for a chart that has not been scrolled to.
document.addEventListener("click", ({ target }) => target.id === "print" && loadAndDraw().then(() => print()));
const form = document.querySelector("form[data-live]");
if (form) {
  enableAges(form);
  regroupAsTyped(form);
  updateAsTyped(form);
}
