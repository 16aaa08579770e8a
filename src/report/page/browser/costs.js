// The shaded tables of time and of error.
import { costsText, element, find, say } from "./dom.js";

function shadedTable(run, { caption, columns, lines }, onPick) {
  // A tile of one figure has no column of titles.
  const titled = columns[0] !== "";
  const cellOf = ({ text, shade, row: index }) => {
    const row = run.rows[index];
    if (!row) return element("td", { className: "figure" }, text);
    const button = element(
      "button",
      { title: `${row.name}: ${costsText(row)}`, onclick: () => onPick(run, row) },
      text,
    );
    return element("td", { className: "figure shaded", style: `--shade: ${shade}` }, button);
  };
  const headings = columns.map((title, i) => element("th", { scope: "col", className: i > 0 ? "figure" : "" }, title));
  const rows = lines.map(({ title, cells }) =>
    element("tr", {}, ...titled ? [element("th", { scope: "row", title }, title)] : [], ...cells.map(cellOf))
  );
  const table = element(
    "table",
    {},
    element("caption", { hidden: !caption }, caption),
    element("thead", {}, element("tr", {}, ...headings.slice(titled ? 0 : 1))),
    element("tbody", {}, ...rows),
  );
  return element("div", { className: "scroll" }, table);
}

/** Fills `section` with `costs`, or hides it if there are none. Choosing a figure calls `onPick(run, row)`. */
export function showCosts(section, costs, run, onPick) {
  find(section).hidden = !costs;
  if (!costs) return;
  say(`${section} h2`, costs.title);
  say(`${section} .note`, costs.note);
  find(`${section} .groups`).replaceChildren(...costs.groups.map(({ title, tables }) => {
    const shown = element("div", { className: "tables" }, ...tables.map((table) => shadedTable(run, table, onPick)));
    return element("div", {}, element("h3", { hidden: !title }, title), shown);
  }));
}
