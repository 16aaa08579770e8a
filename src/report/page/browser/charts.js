// What the charts share. `Chart` is Chart.js, which the page loads first.
import { element, find } from "./dom.js";

/** The present value of one of the style sheet's colours. */
export const colourOf = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

export const shortened = (text, length) =>
  text.length > length ? `${text.slice(0, length / 2)}…${text.slice(1 - length / 2)}` : text;

/** A number for an axis or a tooltip. */
export const roughly = (value) => value.toLocaleString("en", { maximumSignificantDigits: 3 });

export const axisTitle = (text) => ({ display: true, text });

/** Replaces a section's charts. Each has a `caption`, a Chart.js `config`, and a `height` in pixels. */
export function showCharts(section, charts) {
  const { Chart } = globalThis;
  Object.assign(Chart.defaults, {
    animation: false,
    maintainAspectRatio: false,
    color: colourOf("muted"),
    borderColor: colourOf("line"),
  });
  Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
  const holder = find(`${section} .charts`);
  for (const canvas of holder.querySelectorAll("canvas")) Chart.getChart(canvas).destroy();
  const canvases = charts.map(({ caption }) => element("canvas", { role: "img", ariaLabel: caption }));
  holder.replaceChildren(...charts.map(({ caption, height }, i) => {
    const box = element("div", { className: "chart", style: `height: ${height}px` }, canvases[i]);
    return element("figure", {}, element("figcaption", {}, caption), box);
  }));
  charts.forEach(({ config }, i) => new Chart(canvases[i], config));
}

/** The colour-blind-safe set of Okabe and Ito, with grey for its black. */
const PASS_COLOURS = ["#0072b2", "#f0e442", "#cc79a7", "#e69f00", "#999999", "#d55e00", "#56b4e9", "#009e73"];

/** Stacked bars of GPU time, the fastest configuration first. */
export function showPasses(run) {
  const all = find("#all-passes").checked;
  const rows = run.rows.filter((row) => row.passMs && (all || row.featured))
    .sort((a, b) => a.ms - b.ms);
  find("#passes label").hidden = run.passes.length === 0 || run.rows.every((row) => row.featured);
  const datasets = run.passes.map((pass, i) => ({
    label: pass,
    data: rows.map((row) => row.passMs[pass] ?? null),
    backgroundColor: PASS_COLOURS[i % PASS_COLOURS.length],
  }));
  const options = {
    indexAxis: "y",
    interaction: { mode: "index", axis: "y", intersect: false },
    scales: {
      x: { stacked: true, title: axisTitle("GPU time in ms") },
      y: {
        stacked: true,
        grid: { display: false },
        ticks: { autoSkip: false, callback: (i) => shortened(rows[i].name, 24) },
      },
    },
    plugins: {
      legend: { labels: { boxWidth: 12 } },
      tooltip: {
        filter: ({ raw }) => raw !== null,
        callbacks: { label: ({ dataset, raw }) => `${dataset.label}: ${roughly(raw)} ms` },
      },
    },
  };
  const config = { type: "bar", data: { labels: rows.map((row) => row.name), datasets }, options };
  const chart = { caption: `GPU time by pass on ${run.adapter}`, config, height: 120 + 22 * rows.length };
  showCharts("#passes", rows.length > 0 ? [chart] : []);
}
