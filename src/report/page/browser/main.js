// Shows the scene and the run that the reader has chosen. The data is a `PageModel`, from model.ts.
import { showAnswer } from "./answer.js";
import { showPasses } from "./charts.js";
import { showCosts } from "./costs.js";
import { bestOf, find, offer, say } from "./dom.js";
import { latestRuns, showAdapters, showOverview, showTrend } from "./runs.js";
import { showSlider } from "./slider.js";
import { showConfigurations } from "./table.js";
import { showTradeOffs } from "./trade_offs.js";
import { showVerdict } from "./verdict.js";

const model = JSON.parse(find("#model").textContent);

const chosenScene = () => model.scenes[find("#scene").selectedIndex];
const chosenRun = () => chosenScene().runs[find("#run").selectedIndex];

function compareWithTruth(run, row) {
  if (run !== chosenRun()) {
    find("#run").selectedIndex = chosenScene().runs.indexOf(run);
    showRun();
  }
  showSlider(run, row, model.images);
  find("#shown").focus({ preventScroll: true });
  find("#comparison").scrollIntoView();
}

function showRunCharts() {
  const [scene, run] = [chosenScene(), chosenRun()];
  const beside = latestRuns(scene).map((latest) => latest.adapter === run.adapter ? run : latest);
  showTradeOffs(scene, beside, compareWithTruth);
  showPasses(run);
}

function showRun() {
  const [scene, run] = [chosenScene(), chosenRun()];
  const best = bestOf(run);
  for (const section of ["#trade-offs", "#passes", "#configurations"]) find(section).hidden = !best;
  find("#comparison").hidden = run.rows.every(({ frame }) => frame.image === "missing");
  showAnswer(scene, run, model.images, compareWithTruth);
  showCosts("#time", run.time, run, compareWithTruth);
  showCosts("#error", run.error, run, compareWithTruth);
  showVerdict(run);
  for (const link of document.querySelectorAll("nav a")) link.hidden = find(link.hash).hidden;
  say("#pass-note", run.passNote);
  showRunCharts();
  showConfigurations(run, compareWithTruth);
  if (best) showSlider(run, run.rows[run.wiped], model.images);
  showTrend(scene, best);
}

function showScene() {
  const { runs } = chosenScene();
  offer(find("#run"), runs.map((run) => `${run.adapter} at ${run.version}`), runs.findIndex((run) => run.latest));
  find("#run").parentElement.hidden = runs.length < 2;
  showAdapters(chosenScene());
  showRun();
}

function start() {
  find("main").hidden = false;
  for (const [name, text] of Object.entries(model.notes)) say(`[data-note=${name}]`, text);
  offer(find("#scene"), model.scenes.map((scene) => scene.title), 0);
  find("#scene").parentElement.hidden = model.scenes.length < 2;
  find("#scene").onchange = showScene;
  find("#run").onchange = showRun;
  find("#all-points").onchange = showRunCharts;
  find("#all-passes").onchange = () => showPasses(chosenRun());
  // A canvas does not follow the style sheet by itself.
  matchMedia("(prefers-color-scheme: dark)").onchange = () => {
    showRunCharts();
    find("#followed").onchange();
  };
  showOverview(model.scenes, (scene) => {
    find("#scene").selectedIndex = model.scenes.indexOf(scene);
    showScene();
    find("header").scrollIntoView();
  });
  showScene();
}

if (model.scenes.length > 0) start();
else {
  find("nav").hidden = true;
  find("header .controls").replaceWith(Object.assign(find("#empty"), { hidden: false }));
}
