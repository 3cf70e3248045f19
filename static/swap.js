// Moves a freshly rendered result into the page without disturbing the reader.
import { showChart } from "./chart.js";

const stops = () => [...document.querySelectorAll("a, button, summary, [tabindex]")];

export function swapIn(fresh, form) {
  const focused = document.activeElement;
  const top = focused.getBoundingClientRect().top;
  const place = stops().indexOf(focused);

  for (const region of document.querySelectorAll("[data-swap]")) replace(region, fresh.getElementById(region.id));
  syncForm(form, fresh);
  if (fresh.title) document.title = fresh.title;

  // On a phone the answer is above the form, and its height has just changed.
  if (form.contains(focused)) scrollBy(0, focused.getBoundingClientRect().top - top);
  else if (!focused.isConnected) (document.getElementById(focused.id) ?? stops()[place])?.focus({ preventScroll: true });
  showChart();
}

function replace(region, next) {
  const twin = (element) => next.querySelector(`[id="${element.id}"]`);
  const scrolled = [...region.querySelectorAll(".scroll[id]")].map((box) => [twin(box), box.scrollLeft]);
  for (const details of region.querySelectorAll("details[open]")) twin(details)?.setAttribute("open", "");
  const plot = region.querySelector("#chart");
  if (plot && twin(plot)) twin(plot).replaceWith(plot);
  else if (plot) window.Plotly?.purge(plot);
  region.replaceWith(next);
  for (const [box, left] of scrolled) if (box && left) box.scrollLeft = left;
}

function syncForm(form, fresh) {
  for (const message of form.querySelectorAll(".error")) {
    message.textContent = fresh.getElementById(message.id).textContent;
    if (message.textContent) message.closest("details")?.setAttribute("open", "");
  }
  for (const control of form.querySelectorAll("input[id], select[id]")) {
    control.ariaInvalid = fresh.getElementById(control.id).getAttribute("aria-invalid");
  }
  for (const symbol of form.querySelectorAll(".symbol")) symbol.textContent = fresh.querySelector(".symbol").textContent;
  // The hidden field holds the answer, ready for when the question changes.
  for (const control of form.querySelectorAll(`[data-unless="${form.elements.solve.value}"] [name]`)) {
    control.value = fresh.getElementById(control.id).value;
  }
}
