// The answers that the page opens with: the recommended rows, and what each grid of settings shows.
import { costsText, element, find, say } from "./dom.js";

function pickCard(run, { title, row: index, tie }) {
  const row = run.rows[index];
  const lines = [element("strong", {}, row.name), element("span", {}, costsText(row)), element("code", {}, row.flags)];
  return element("article", {}, element("h3", {}, title), ...lines, element("p", { hidden: !tie }, tie));
}

function gridTable({ title, table: { columns, rows } }) {
  const heading = ({ title }, i) => element("th", { scope: "col", className: i > 0 ? "figure" : "" }, title);
  const cell = (text, i) =>
    i > 0 ? element("td", { className: "figure" }, text) : element("th", { scope: "row" }, text);
  const head = element("thead", {}, element("tr", {}, ...columns.map(heading)));
  const body = element("tbody", {}, ...rows.map((row) => element("tr", {}, ...row.map(cell))));
  const holder = { className: "scroll", tabIndex: 0, role: "region", ariaLabel: title };
  return element("div", holder, element("table", {}, head, body));
}

function gridAnswer({ title, lines, tables }) {
  const list = element("ul", {}, ...lines.map((line) => element("li", {}, line)));
  const small = element("div", { className: "tables" }, ...tables.map(gridTable));
  return element("div", { className: "answer" }, element("h3", {}, title), list, small);
}

export function showVerdict(scene, run) {
  const cards = run.picks.map((pick) => pickCard(run, pick));
  const none = run.rows.length > 0 ? "There is no recommendation." : "No configuration was measured.";
  find("#picks").replaceChildren(...cards.length > 0 ? cards : [none]);
  find("#grids").replaceChildren(...run.grids.map(gridAnswer));
  find("#skipped").replaceChildren(...run.skipped.map((line) => element("li", {}, line)));
  say("#scene-title", scene.title);
  say("#rule", `${run.key} ${run.rule}`.trim());
  say("#adapter", run.adapter);
  say("#facts", run.facts);
  say("#warning", run.warning);
}
