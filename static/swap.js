// Moves a freshly rendered result into the page without disturbing the reader.
import { showChart } from "./chart.js";

const stops = () => [...document.querySelectorAll("a, button, summary, [tabindex]")];

/** With `whole`, the form has gained or lost rows, so its fields are replaced too. */
export function swapIn(fresh, form, whole) {
  const focused = document.activeElement;
  const top = focused.getBoundingClientRect().top;
  const place = stops().indexOf(focused);

  for (const region of document.querySelectorAll("[data-swap]")) replace(region, fresh.getElementById(region.id));
  if (whole) replace(form.querySelector("#fields"), fresh.getElementById("fields"));
  else syncForm(form, fresh);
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
  const twins = (selector) =>
    [...form.querySelectorAll(selector)].map((ours) => [ours, fresh.getElementById(ours.id)]).filter(([, twin]) => twin);
  for (const [text, twin] of twins(".error, [data-sync]")) text.textContent = twin.textContent;
  for (const [part, twin] of twins("[data-sync-hidden]")) part.hidden = twin.hidden;
  for (const message of form.querySelectorAll("details .error:not(:empty)")) message.closest("details").open = true;
  for (const symbol of form.querySelectorAll(".symbol")) symbol.textContent = fresh.querySelector(".symbol").textContent;
  // The server fills the hidden box with the answer and tidies the rest. What is being typed is left alone.
  const typing = document.activeElement.matches("input[type=text]") && document.activeElement;
  const untouchable = typing && (typing.closest(".control") ?? typing);
  for (const [control, twin] of twins("input[id], select[id]")) {
    if (twin.hasAttribute("aria-invalid")) control.setAttribute("aria-invalid", "true");
    else control.removeAttribute("aria-invalid");
    if (untouchable && untouchable.contains(control)) continue;
    if (control.value !== twin.value) control.value = twin.value;
    if (control.type === "checkbox") control.checked = twin.checked;
  }
}
