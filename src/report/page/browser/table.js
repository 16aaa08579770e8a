// Sortable tables. A cell has `content` to show, perhaps a `hint` for the pointer, and a `value` to sort by: a number,
// text, or null for a blank.
import { element, find, starred } from "./dom.js";

const COLLATOR = new Intl.Collator("en", { numeric: true });

/** Blanks go last in either direction. */
function compareValues(a, b, sign) {
  if (a === null || b === null) return (a === null) - (b === null);
  return sign * (typeof a === "string" ? COLLATOR.compare(a, b) : a - b);
}

export const textCell = (text) => ({ content: text, value: text });

/** Fills a section's table. Each row has `cells`, the first of which heads it, and may have a `className`. */
export function showTable(section, titles, rows) {
  const alignment = titles.map((_, i) => rows.some(({ cells }) => typeof cells[i].value === "number") ? "figure" : "");
  const lines = rows.map(({ cells, className = "" }) => {
    const nodes = cells.map(({ content, hint = "" }, i) =>
      i === 0
        ? element("th", { scope: "row" }, content)
        : element("td", { className: alignment[i], title: hint }, content)
    );
    return { cells, node: element("tr", { className }, ...nodes) };
  });
  const body = element("tbody", {}, ...lines.map(({ node }) => node));
  const sortBy = (column) => {
    const sign = headings[column].ariaSort === "ascending" ? -1 : 1;
    for (const heading of headings) heading.ariaSort = null;
    headings[column].ariaSort = sign > 0 ? "ascending" : "descending";
    const sorted = lines.toSorted((a, b) => compareValues(a.cells[column].value, b.cells[column].value, sign));
    body.append(...sorted.map(({ node }) => node));
  };
  const headings = titles.map((title, i) =>
    element("th", { scope: "col", className: alignment[i] }, element("button", { onclick: () => sortBy(i) }, title))
  );
  find(`${section} table`).replaceChildren(element("thead", {}, element("tr", {}, ...headings)), body);
}

/** Every figure of a run. Choosing a name calls `onPick(run, row)`. */
export function showConfigurations(run, onPick) {
  const rows = run.rows.map((row) => ({
    className: row.paretoRank,
    cells: [
      { content: element("button", { onclick: () => onPick(run, row) }, starred(row, row.name)), value: row.name },
      ...row.cells.map(({ text, value, hint }) => ({ content: text, value, hint })),
    ],
  }));
  showTable("#configurations", ["configuration", ...run.columns], rows);
}
