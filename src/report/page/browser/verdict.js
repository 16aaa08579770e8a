// The recommended rows, and what each grid of settings shows.
import { costsText, element, find, say } from "./dom.js";

function pickCard(run, { title, meaning, row: index, tie }) {
  const row = run.rows[index];
  const lines = [element("strong", {}, row.name), element("span", {}, costsText(row)), element("code", {}, row.flags)];
  return element("article", {}, element("h3", {}, title), ...lines, element("p", {}, meaning, tie && ` It ${tie}.`));
}

const listOf = (items) => element("ul", {}, ...items.map((content) => element("li", {}, ...[content].flat())));

function gridAnswer({ title, fixed, findings }) {
  const list = listOf(findings.map(({ text, items }) => [text, listOf(items)]));
  return element("div", {}, element("h3", {}, title), element("p", {}, fixed), list);
}

export function showVerdict(run) {
  find("#recommendation").hidden = run.picks.length === 0;
  find("#picks").replaceChildren(...run.picks.map((pick) => pickCard(run, pick)));
  find("#findings").hidden = run.grids.length === 0;
  find("#grids").replaceChildren(...run.grids.map(gridAnswer));
  find("#skipped").replaceChildren(...run.skipped.map((line) => element("li", {}, line)));
  say("#rule", run.rule);
  say("#facts", run.facts);
}
