// Error against time, with a chart for each adapter.
import { axisTitle, colourOf, roughly, shortened, showCharts } from "./charts.js";
import { costsText } from "./dom.js";

const RADII = { best: 8, timeOptimal: 6.5, optimal: 5, dominated: 3 };

/** A Chart.js plugin that draws each time's interval under the points, and a ring round the best trade-off. */
const intervals = {
  id: "intervals",
  beforeDatasetsDraw(chart) {
    const { ctx, scales, chartArea } = chart;
    const placeOf = (ms) => Math.min(Math.max(scales.x.getPixelForValue(ms), chartArea.left), chartArea.right);
    ctx.save();
    chart.data.datasets.forEach(({ data, showLine, borderColor }, i) => {
      if (showLine || !chart.isDatasetVisible(i)) return;
      for (const { x, y, row } of data) {
        const [left, right] = row.intervalMs.map(placeOf);
        const height = scales.y.getPixelForValue(y);
        Object.assign(ctx, { fillStyle: borderColor, globalAlpha: 0.6 }).fillRect(left, height - 0.5, right - left, 1);
        if (row.paretoRank !== "best") continue;
        Object.assign(ctx, { strokeStyle: colourOf("best"), lineWidth: 3, globalAlpha: 1 }).beginPath();
        ctx.arc(placeOf(x), height, RADII.best + 4, 0, 2 * Math.PI);
        ctx.stroke();
      }
    });
    ctx.restore();
  },
};

const collide = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** A Chart.js plugin that names the frontier's points wherever a name covers nothing. Tooltips name the rest. */
const pointNames = {
  id: "pointNames",
  afterDatasetsDraw(chart) {
    const { ctx, chartArea, data } = chart;
    const points = data.datasets.flatMap((dataset, i) =>
      dataset.showLine || !chart.isDatasetVisible(i)
        ? []
        : chart.getDatasetMeta(i).data.map(({ x, y }, j) => ({ x, y, row: dataset.data[j].row }))
    );
    const taken = points.map(({ x, y }) => ({ left: x - 4, right: x + 4, top: y - 4, bottom: y + 4 }));
    ctx.save();
    ctx.textBaseline = "top";
    ctx.fillStyle = colourOf("text");
    for (const { x, y, row } of points.filter(({ row }) => row.paretoRank !== "dominated")) {
      const best = row.paretoRank === "best";
      ctx.font = `${best ? "bold " : ""}12px ${globalThis.Chart.defaults.font.family}`;
      const name = shortened(row.name, 28);
      const [width, gap] = [ctx.measureText(name).width, best ? 17 : 10];
      const place = [y - 6, y + 3, y - 15]
        .flatMap((top) =>
          [x - gap - width, x + gap].map((left) => ({ left, right: left + width, top, bottom: top + 13 }))
        )
        .filter(({ left, right }) => left >= chartArea.left && right <= chartArea.right)
        .find((box) => best || !taken.some((other) => collide(box, other)));
      if (!place) continue;
      taken.push(place);
      ctx.fillText(name, place.left, place.top);
    }
    ctx.restore();
  },
};

/** A logarithmic axis with ticks at round multiples of each power of ten, and at any `extra` values. */
function logScale(min, max, title, label, extra = []) {
  const decades = Math.log10(max / min);
  const multiples = decades > 3.5 ? [1] : decades > 1.3 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 7];
  const values = [];
  for (let power = Math.floor(Math.log10(min)); 10 ** power < max; power++) {
    values.push(...multiples.map((multiple) => multiple * 10 ** power).filter((value) => value >= min && value <= max));
  }
  const afterBuildTicks = (axis) => {
    axis.ticks = [...extra, ...values.filter((value) => extra.every((other) => value > 2 * other))]
      .map((value) => ({ value }));
  };
  return { type: "logarithmic", min, max, title: axisTitle(title), afterBuildTicks, ticks: { callback: label } };
}

function timeScale({ rows, timeTitle }) {
  const times = rows.map((row) => row.ms);
  const [least, most] = [Math.min(...times), Math.max(...times)];
  if (least <= 0 || most < 4 * least) return { grace: "12%", title: axisTitle(timeTitle) };
  return logScale(least / (most / least) ** 0.15, most * 1.1, `${timeTitle} (log scale)`, roughly);
}

/** An error axis that all of `rows` fit, and the height that stands in for the errors beneath its log scale. */
function errorScale({ errorTitle, errorUnit, beneath }, rows) {
  const errors = rows.map((row) => row.score).filter((score) => score > beneath.most);
  const [least, most] = errors.length > 0 ? [Math.min(...errors), Math.max(...errors)] : [0.01, 1];
  const zero = least / 3;
  const extra = errors.length < rows.length ? [zero] : [];
  const label = (value) => extra.includes(value) ? beneath.label : roughly(value) + errorUnit;
  return { zero, y: logScale((extra[0] ?? least) / 1.7, most * 1.7, `${errorTitle} (log scale)`, label, extra) };
}

/** Shows `runs` side by side on one error scale. A click on a point calls `onPick(run, row)`. */
export function showTradeOffs(scene, runs, onPick) {
  const { zero, y } = errorScale(scene, runs.flatMap((run) => run.rows));
  const pointOf = (row) => ({ x: row.ms, y: row.score > scene.beneath.most ? row.score : zero, row });
  const charts = runs.filter((run) => run.rows.length > 0).map((run) => {
    // A split has a colour, and is hollow under a classic fit.
    const datasets = run.families.map(({ legend, split, classic, rows }) => ({
      label: legend,
      data: rows.map((i) => pointOf(run.rows[i])),
      backgroundColor: colourOf(classic ? "card" : split),
      borderColor: colourOf(split),
      borderWidth: classic ? 2 : 1,
      pointRadius: rows.map((i) => RADII[run.rows[i].paretoRank]),
      pointHoverRadius: RADII.best,
      pointHitRadius: 4,
    }));
    const steps = run.steps.map((i) => pointOf(run.rows[i]));
    const line = { data: steps, showLine: true, borderColor: colourOf("line"), borderWidth: 1, pointRadius: 0 };
    const options = {
      scales: { x: timeScale(run), y },
      // Picking can replace this chart, which has to finish with the event first.
      onClick: (_, [hit]) =>
        hit && setTimeout(onPick, 0, run, [...datasets, line][hit.datasetIndex].data[hit.index].row),
      plugins: {
        legend: { labels: { usePointStyle: true, filter: ({ text }) => text } },
        tooltip: {
          filter: ({ dataset }) => !dataset.showLine,
          callbacks: { label: ({ raw }) => `${raw.row.name}: ${costsText(raw.row)}` },
        },
      },
    };
    const config = {
      type: "scatter",
      data: { datasets: [...datasets, line] },
      options,
      plugins: [intervals, pointNames],
    };
    return { caption: `${run.adapter} at ${run.version}`, config, height: 480 };
  });
  showCharts("#trade-offs", charts);
}
