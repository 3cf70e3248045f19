// Draws the server's figure in the page's colours. Plotly loads only when the chart is about to be seen.
const CONFIG = { displayModeBar: false, showSendToCloud: false, responsive: true, scrollZoom: false, showTips: false };
const TOKENS = {
  "paid-area": "paid", "interest-area": "interest", "loss-area": "interest", "balance-area": "paid",
  balance: "ink", low: "moved", high: "moved", a: "paid", b: "interest", c: "moved", d: "real",
};
const FILL_ALPHA = { "paid-area": "d0", "interest-area": "90", "balance-area": "38", high: "24" };

let loading;
const nearby = new IntersectionObserver(
  (entries) => entries.some((entry) => entry.isIntersecting) && loadAndDraw(),
  { rootMargin: "200px" },
);

/** Call whenever the page has a new figure. */
export function showChart() {
  const plot = document.getElementById("chart");
  nearby.disconnect();
  if (!plot) return;
  if (window.Plotly) draw();
  // The frame paints the answer; the timeout runs after it.
  else requestAnimationFrame(() => setTimeout(() => nearby.observe(plot)));
}

export async function loadAndDraw() {
  nearby.disconnect();
  loading ??= new Promise((onload, onerror) => {
    const src = document.body.dataset.plotly;
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
  try {
    await loading;
  } catch {
    loading = undefined;
    document.getElementById("chart")?.replaceChildren("The chart could not be loaded. The table has the same figures.");
    return;
  }
  await draw();
}

async function draw() {
  const plot = document.getElementById("chart");
  if (!plot || !window.Plotly) return;
  if (!plot.data) plot.replaceChildren();
  const { data, layout } = JSON.parse(document.getElementById("chart-data").textContent);
  paint(data, layout);
  await window.Plotly.react(plot, data, layout, CONFIG);
  fitForPrint(plot);
}

function paint(data, layout) {
  const style = getComputedStyle(document.body);
  const colour = (token) => style.getPropertyValue(`--${token}`).trim();
  for (const trace of data) {
    const color = colour(TOKENS[trace.meta] ?? trace.meta);
    trace.line.color = color;
    if (trace.meta in FILL_ALPHA) trace.fillcolor = color + FILL_ALPHA[trace.meta];
    // A loss is cut out of the area beneath it.
    if (trace.meta === "loss-area") trace.fillcolor = colour("card");
    if (trace.fillpattern) Object.assign(trace.fillpattern, { bgcolor: trace.fillcolor, fgcolor: color });
  }
  layout.font = { family: style.fontFamily, color: colour("soft"), size: 13 };
  layout.paper_bgcolor = layout.plot_bgcolor = "rgba(0,0,0,0)";
  layout.hoverlabel = { bgcolor: colour("card"), bordercolor: colour("edge"), font: { color: colour("ink") }, namelength: -1 };
  Object.assign(layout.yaxis, { gridcolor: colour("line"), zerolinecolor: colour("edge") });
  for (const shape of layout.shapes ?? []) shape.line.color = colour("ink");
  for (const label of layout.annotations ?? []) label.font = { color: colour("ink") };
}

// Printing does not wait for a redraw, so let the drawing scale to the paper instead.
function fitForPrint(plot) {
  for (const svg of plot.querySelectorAll(".main-svg")) {
    svg.setAttribute("viewBox", `0 0 ${svg.getAttribute("width")} ${svg.getAttribute("height")}`);
  }
}

for (const media of ["(prefers-color-scheme: dark)", "print"]) matchMedia(media).addEventListener("change", draw);
