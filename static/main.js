// The entry point. Every page works without script: these modules only add to it, and do no finance.
import { enableDigitGrouping } from "./amounts.js";
import { enableChart } from "./chart.js";
import { enableCopying } from "./copy.js";
import { enableLiveUpdates } from "./live.js";

enableCopying();
enableChart();
document.addEventListener("click", ({ target }) => {
  if (target.id === "print") window.print();
});

const form = document.querySelector("form[data-live]");
if (form) {
  enableDigitGrouping(form);
  enableLiveUpdates(form);
}
