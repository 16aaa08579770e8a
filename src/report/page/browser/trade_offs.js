// Error against time, with a chart for each adapter.
import { axisTitle, colourOf, roughly, shortened, showCharts } from "./charts.js";
import { costsText, find } from "./dom.js";

const RADII = { best: 7, timeOptimal: 6.5, optimal: 4.5, dominated: 4.5, other: 2.5 };

/** A Chart.js plugin that draws each time's interval under the points, and a ring round the best trade-off. */
const intervals = {
  id: "intervals",
  beforeDatasetsDraw(chart) {
    const { ctx, scales, chartArea } = chart;
    const placeOf = (ms) => Math.min(Math.max(scales.x.getPixelForValue(ms), chartArea.left), chartArea.right);
    ctx.save();
    chart.data.datasets.forEach(({ data, showLine, borderColor }, i) => {
      if (showLine || !chart.isDatasetVisible(i)) return;
      for (const { x, y, row } of data.filter(({ row }) => row.featured)) {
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

/** A Chart.js plugin that cuts the plot with a zigzag gap at the height `at`, beneath which the scale does not go on. */
const axisBreak = (at) => ({
  id: "axisBreak",
  afterDatasetsDraw({ ctx, scales, chartArea: { left, right } }) {
    const middle = scales.y.getPixelForValue(at);
    const zigzag = new Path2D();
    for (let x = left - 12, i = 0; x <= right; x += 8, i++) zigzag.lineTo(x, middle + (i % 2 ? 3 : -3));
    ctx.save();
    Object.assign(ctx, { strokeStyle: colourOf("muted"), lineWidth: 7 }).stroke(zigzag);
    Object.assign(ctx, { strokeStyle: colourOf("card"), lineWidth: 5.5, lineCap: "square" }).stroke(zigzag);
    ctx.restore();
  },
});

const collide = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** A Chart.js plugin that names the featured points wherever a name covers nothing. Tooltips name the rest. */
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
    const named = points.filter(({ row }) => row.featured).sort((a, b) =>
      RADII[b.row.paretoRank] - RADII[a.row.paretoRank]
    );
    ctx.save();
    ctx.textBaseline = "top";
    // A halo keeps a name clear of the bars that pass behind it.
    Object.assign(ctx, { fillStyle: colourOf("text"), strokeStyle: colourOf("card"), lineWidth: 4, lineJoin: "round" });
    for (const { x, y, row } of named) {
      const best = row.paretoRank === "best";
      ctx.font = `${best ? "bold " : ""}12px ${globalThis.Chart.defaults.font.family}`;
      const name = shortened(row.name, 28);
      const [width, gap] = [ctx.measureText(name).width, best ? 12 : 6];
      const place = [y - 15, y + 3, y - 6]
        .flatMap((top) =>
          [x - gap - width, x + gap].map((left) => ({ left, right: left + width, top, bottom: top + 13 }))
        )
        .filter(({ left, right }) => left >= chartArea.left && right <= chartArea.right)
        .find((box) => best || !taken.some((other) => collide(box, other)));
      if (!place) continue;
      taken.push(place);
      ctx.strokeText(name, place.left, place.top);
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
    axis.ticks = [...extra, ...values.filter((value) => extra.every((other) => value > 1.7 * other))]
      .map((value) => ({ value }));
  };
  return { type: "logarithmic", min, max, title: axisTitle(title), afterBuildTicks, ticks: { callback: label } };
}

function timeScale(rows, timeTitle) {
  const times = rows.map((row) => row.ms);
  const [least, most] = [Math.min(...times), Math.max(...times)];
  if (least <= 0 || most < 4 * least) return { grace: "12%", title: axisTitle(timeTitle) };
  return logScale(least / (most / least) ** 0.15, most * 1.1, `${timeTitle} (log scale)`, roughly);
}

/** An error axis that all of `rows` fit, and the height that stands in for the errors beneath its log scale. */
function errorScale({ errorTitle, errorUnit, beneath }, rows) {
  const errors = rows.map((row) => row.score).filter((score) => score > beneath.most);
  const [least, most] = errors.length > 0 ? [Math.min(...errors), Math.max(...errors)] : [0.01, 1];
  const zero = least / Math.max(2, (most / least) ** 0.25);
  const extra = errors.length < rows.length ? [zero] : [];
  const label = (value) => extra.includes(value) ? beneath.label : roughly(value) + errorUnit;
  const y = logScale((extra[0] ?? least) / 1.3, most * 1.3, `${errorTitle} (log scale)`, label, extra);
  return { zero, y, breaks: extra.map((zero) => axisBreak(Math.sqrt(zero * least) / 1.1)) };
}

/** Shows `runs` side by side on one error scale. A click on a point calls `onPick(run, row)`. */
export function showTradeOffs(scene, runs, onPick) {
  const all = runs.flatMap((run) => run.rows);
  const isShown = (row) => row.featured || find("#all-points").checked;
  find("#trade-offs label").hidden = all.every((row) => row.featured);
  const { zero, y, breaks } = errorScale(scene, all.filter(isShown));
  const pointOf = (row) => ({ x: row.ms, y: row.score > scene.beneath.most ? row.score : zero, row });
  const charts = runs.filter((run) => run.rows.length > 0).map((run) => {
    // A split has a colour, and is hollow under a classic fit.
    const families = run.families.map((family) => ({
      ...family,
      rows: family.rows.map((i) => run.rows[i]).filter(isShown),
    }));
    const datasets = families.filter(({ rows }) => rows.length > 0).map(({ legend, split, classic, rows }) => ({
      label: legend,
      data: rows.map(pointOf),
      backgroundColor: colourOf(classic ? "card" : split),
      borderColor: colourOf(split),
      borderWidth: classic ? 2 : 1,
      pointRadius: rows.map((row) => RADII[row.featured ? row.paretoRank : "other"]),
      pointHoverRadius: RADII.best,
      pointHitRadius: 4,
    }));
    const steps = run.steps.map((i) => pointOf(run.rows[i]));
    const line = { data: steps, showLine: true, borderColor: colourOf("muted"), borderWidth: 1, pointRadius: 0 };
    const options = {
      scales: { x: timeScale(run.rows.filter(isShown), run.timeTitle), y },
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
      plugins: [intervals, ...breaks, pointNames],
    };
    return { caption: `${run.adapter} at ${run.version}`, config, height: 480 };
  });
  showCharts("#trade-offs", charts);
}
