// The server draws the chart. Plotly is large, so it takes over only when that will not be felt, or is asked for.
const CONFIG = { displayModeBar: false, showSendToCloud: false, responsive: true, scrollZoom: false, showTips: false };
const DESKTOP = "(min-width: 56rem) and (pointer: fine)";

let loading;
// One for each chart on the page. They outlast its updates, so that Plotly redraws rather than starts again.
const hosts = [];

export function enableChart() {
  // A finger that scrolls past the chart ends in pointercancel, not pointerup.
  for (const type of ["pointerup", "focusin", "mousemove"]) {
    document.addEventListener(type, ({ target }) => target.closest?.(".plot") && !loading && takeOver());
  }
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
  const whenIdle = window.requestIdleCallback ?? ((work) => setTimeout(work, 200));
  if (matchMedia(DESKTOP).matches && document.querySelector(".plot")) {
    addEventListener("load", () => whenIdle(() => loading ?? takeOver()));
  }
}

async function takeOver() {
  loading = new Promise((onload, onerror) => {
    const src = document.body.dataset.plotly;
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
  try {
    await loading;
  } catch {
    // The server's drawing stays.
    return;
  }
  await redraw();
}

/** Call whenever the page has a new figure. */
export async function redraw() {
  if (window.Plotly) await Promise.all([...document.querySelectorAll(".plot")].map(draw));
}

async function draw(plot, place) {
  const { data, layout } = JSON.parse(plot.parentElement.querySelector("script").textContent);
  const host = (hosts[place] ??= Object.assign(document.createElement("div"), { className: "interactive" }));
  paint(data, layout, plot);
  plot.append(host);
  await window.Plotly.react(host, data, layout, CONFIG);
  plot.classList.add("taken-over");
}

/** Each trace takes the colours that the stylesheet gives the server's drawing of it. */
function paint(data, layout, plot) {
  const style = getComputedStyle(document.body);
  const colour = (token) => style.getPropertyValue(`--${token}`).trim();
  const drawn = (shape, trace) => {
    const element = plot.querySelector(`${shape}.role-${trace.meta}`);
    return element ? getComputedStyle(element) : undefined;
  };
  for (const trace of data) {
    const fill = drawn("polygon", trace)?.fill;
    if (trace.type === "bar") trace.marker = { color: fill };
    else Object.assign(trace, { fillcolor: fill, line: { ...trace.line, color: drawn("polyline", trace)?.stroke ?? fill } });
  }
  layout.font = { family: style.fontFamily, color: colour("soft"), size: 13 };
  layout.paper_bgcolor = layout.plot_bgcolor = "rgba(0,0,0,0)";
  layout.hoverlabel = { bgcolor: colour("card"), bordercolor: colour("edge"), font: { color: colour("ink") }, namelength: -1 };
  Object.assign(layout.yaxis, { gridcolor: colour("line"), zerolinecolor: colour("edge") });
  for (const shape of layout.shapes ?? []) shape.line.color = colour("soft");
  for (const label of layout.annotations ?? []) label.font = { color: colour("ink"), shadow: `0 0 3px ${colour("card")}` };
}
