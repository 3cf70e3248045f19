// Every page works without script; these modules only add to it.
import { showChart } from "./chart.js";
import { enableCopying } from "./copy.js";
import { updateAsTyped } from "./live.js";

enableCopying();
showChart();
const form = document.querySelector("form[data-live]");
if (form) updateAsTyped(form);
