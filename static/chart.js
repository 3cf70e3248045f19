// Makes the charts interactive. The server draws each as SVG, and plotly.js later takes over in the same box.
// plotly.js is large, so it loads only when a desktop is idle, or when someone reaches for a chart.
const PLOTLY_CONFIG = {
  displayModeBar: false,
  showSendToCloud: false, // Plotly's "Share chart" button would send the plan to its cloud
  responsive: true,
  scrollZoom: false,
  showTips: false,
};
const DESKTOP = "(min-width: 56rem) and (pointer: fine)";
const IDLE_FALLBACK_MS = 200;
const TRANSPARENT = "rgba(0,0,0,0)";

let hasRequestedPlotly = false;
// The element that Plotly draws in, for each chart on the page. These outlast live updates, so that Plotly
// redraws a chart rather than starting again.
const containers = [];

/** Arranges for plotly.js to load when it is wanted, and for the charts to follow the colour scheme. */
export function enableChart() {
  // A finger that only scrolls past the chart ends in pointercancel, not pointerup, so it loads nothing.
  for (const type of ["pointerup", "focusin", "mousemove"]) {
    document.addEventListener(type, ({ target }) => {
      if (target.closest?.(".plot")) loadPlotly();
    });
  }
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redrawCharts);
  if (matchMedia(DESKTOP).matches && document.querySelector(".plot")) {
    addEventListener("load", () => runWhenIdle(loadPlotly));
  }
}

/** Redraws every chart with Plotly, if it has loaded. Call it whenever the page has a new chart. */
export async function redrawCharts() {
  if (!window.Plotly) return;
  const plots = [...document.querySelectorAll(".plot")];
  await Promise.all(plots.map(drawChart));
}

/** Runs `callback` when the browser is idle, or after a moment in a browser that cannot tell. */
function runWhenIdle(callback) {
  if (window.requestIdleCallback) requestIdleCallback(callback);
  else setTimeout(callback, IDLE_FALLBACK_MS);
}

/** Loads plotly.js, once, and hands the charts over to it. If it fails to load, the server's SVG stays. */
function loadPlotly() {
  if (hasRequestedPlotly) return;
  hasRequestedPlotly = true;
  const script = document.createElement("script");
  script.src = document.body.dataset.plotly;
  script.addEventListener("load", redrawCharts);
  document.head.append(script);
}

/** Draws the figure whose JSON is beside `plot`, and then shows it in place of the server's SVG. */
async function drawChart(plot, index) {
  const { data, layout } = JSON.parse(plot.parentElement.querySelector("script").textContent);
  if (!containers[index]) {
    containers[index] = document.createElement("div");
    containers[index].className = "interactive";
  }
  for (const trace of data) colourTrace(trace, plot);
  colourLayout(layout);
  plot.append(containers[index]);
  await window.Plotly.react(containers[index], data, layout, PLOTLY_CONFIG);
  plot.classList.add("taken-over");
}

/** Gives a trace the colours that the stylesheet gives the server's drawing of it. */
function colourTrace(trace, plot) {
  function getDrawnStyle(tagName) {
    const element = plot.querySelector(`${tagName}.role-${trace.meta}`);
    return element ? getComputedStyle(element) : undefined;
  }

  const fill = getDrawnStyle("polygon")?.fill;
  if (trace.type === "bar") {
    trace.marker = { color: fill };
  } else {
    trace.fillcolor = fill;
    trace.line = { ...trace.line, color: getDrawnStyle("polyline")?.stroke ?? fill };
  }
}

/** Gives the text, axes and marks the page's font and its current light or dark colours. */
function colourLayout(layout) {
  const style = getComputedStyle(document.body);
  const getColour = (name) => style.getPropertyValue(name).trim();

  layout.font = { family: style.fontFamily, color: getColour("--soft"), size: 13 };
  layout.paper_bgcolor = TRANSPARENT;
  layout.plot_bgcolor = TRANSPARENT;
  layout.hoverlabel = {
    bgcolor: getColour("--card"),
    bordercolor: getColour("--edge"),
    font: { color: getColour("--ink") },
    namelength: -1, // never shorten a trace's name
  };
  layout.yaxis.gridcolor = getColour("--line");
  layout.yaxis.zerolinecolor = getColour("--edge");
  for (const shape of layout.shapes ?? []) {
    shape.line.color = getColour("--soft");
  }
  for (const annotation of layout.annotations ?? []) {
    annotation.font = { color: getColour("--ink"), shadow: `0 0 3px ${getColour("--card")}` };
  }
}
