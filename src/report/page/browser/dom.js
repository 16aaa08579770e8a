// Builds elements. Strings become text nodes and are never parsed as HTML.

export const find = (selector) => document.querySelector(selector);

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Sets an element's text, and hides it while it has none. */
export function say(selector, text) {
  Object.assign(find(selector), { textContent: text, hidden: !text });
}

/** Fills a `select`, whose `selectedIndex` then indexes `labels`. */
export function offer(select, labels, chosen) {
  select.replaceChildren(...labels.map((label) => element("option", {}, label)));
  select.selectedIndex = chosen;
}

export const costsText = (row) => `${row.time} · ${row.error} · ${row.memory}`;

export const starred = (row, text) => row.paretoRank === "dominated" ? text : `★ ${text}`;

/** A run's best trade-off, unless it has no measured row. */
export const bestOf = (run) => run.rows.find((row) => row.paretoRank === "best");
