// What only several runs can show: every scene's winner, adapters side by side, and the trend over commits.
import { axisTitle, colourOf, roughly, shortened, showCharts } from "./charts.js";
import { bestOf, costsText, element, find, offer, starred } from "./dom.js";
import { showTable, textCell } from "./table.js";

export const latestRuns = (scene) => scene.runs.filter((run) => run.latest);

const namesIn = (runs) => [...new Set(runs.flatMap((run) => run.rows.map((row) => row.name)))];

const rowNamed = (run, name) => run.rows.find((row) => row.name === name);

/** Choosing a scene's name calls `onPick(scene)`. */
export function showOverview(scenes, onPick) {
  const runs = scenes.flatMap((scene) =>
    latestRuns(scene).filter((run) => run.picks.length > 0).map((run) => ({ scene, run }))
  );
  const contests = (run) => run.grids.filter(({ best }) => best.length > 0);
  const fits = [...new Set(runs.flatMap(({ run }) => contests(run).map(({ title }) => title)))];
  const rows = runs.map(({ scene, run }) => {
    const { name, time, ms, error, score, flags } = bestOf(run);
    const splits = fits.map((fit) => contests(run).find(({ title }) => title === fit)?.best.join(", ") ?? "");
    return {
      cells: [
        { content: element("button", { onclick: () => onPick(scene) }, scene.title), value: scene.title },
        ...[...splits, name].map(textCell),
        { content: time, value: ms },
        { content: error, value: score },
        { content: element("code", {}, flags), value: flags },
        textCell(run.adapter),
      ],
    };
  });
  find("#overview").hidden = rows.length < 2;
  const titles = [...fits.map((fit) => `best split: ${fit}`), "best trade-off", "its time", "its error", "its flags"];
  showTable("#overview", ["scene", ...titles, "adapter"], rows);
}

export function showAdapters(scene) {
  const runs = latestRuns(scene);
  find("#adapters").hidden = runs.length < 2;
  const cellOf = (row) =>
    row
      ? { content: starred(row, `${row.time} · ${row.error}`), value: row.ms }
      : { content: "not measured", value: null };
  const rows = namesIn(runs).map((name) => ({
    cells: [textCell(name), ...runs.map((run) => cellOf(rowNamed(run, name)))],
  }));
  showTable("#adapters", ["configuration", ...runs.map((run) => `${run.adapter} at ${run.version}`)], rows);
}

const trendsOf = ({ errorTitle, errorUnit }, { timeTitle }) => [
  { key: "ms", title: timeTitle, colour: "optimal" },
  { key: "score", title: errorTitle + (errorUnit && ` in ${errorUnit}`), colour: "timeOptimal" },
];

/** One figure of the configuration `name` over one adapter's runs, with a gap where a run lacks it. */
function trendChart(runs, name, { key, title, colour }) {
  // A frame's time and the GPU's own do not belong on one line.
  const rows = runs.map((run) => key === "ms" && run.timeTitle !== title ? undefined : rowNamed(run, name));
  const data = rows.map((row) => row?.[key] ?? null);
  const dataset = { data, borderColor: colourOf(colour), backgroundColor: colourOf(colour), pointRadius: 4 };
  const options = {
    interaction: { mode: "index", intersect: false },
    scales: {
      x: { offset: true, ticks: { callback: (i) => shortened(runs[i].version, 20) } },
      y: { beginAtZero: true, grace: "10%", title: axisTitle(title), ticks: { callback: roughly } },
    },
    plugins: {
      legend: { display: false },
      tooltip: { filter: ({ raw }) => raw !== null, callbacks: { label: (item) => costsText(rows[item.dataIndex]) } },
    },
  };
  const config = { type: "line", data: { labels: runs.map((run) => run.version), datasets: [dataset] }, options };
  return { caption: `${title} on ${runs[0].adapter}`, config, height: 240 };
}

/** Charts for each adapter that has several runs, following `first` until the reader chooses another row. */
export function showTrend(scene, first) {
  const histories = [...Map.groupBy(scene.runs, (run) => run.adapter).values()].filter((runs) => runs.length > 1);
  const names = namesIn(histories.flat());
  const select = find("#followed");
  find("#trend").hidden = names.length === 0;
  offer(select, names, Math.max(0, names.indexOf(first?.name)));
  select.onchange = () => {
    const name = names[select.selectedIndex];
    showCharts(
      "#trend",
      histories.flatMap((runs) => trendsOf(scene, runs.at(-1)).map((trend) => trendChart(runs, name, trend))),
    );
  };
  select.onchange();
}
