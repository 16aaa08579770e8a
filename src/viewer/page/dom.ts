/// <reference lib="dom" />
/// <reference lib="dom.iterable" />
// Elements are built here and never from markup, so that a name from a file stays text.

export const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function download(name: string, json: string): void {
  element("a", { href: `data:application/json,${encodeURIComponent(json)}`, download: name }).click();
}

/** Fills a card, and shows it with a button that closes it. */
export function openCard(
  card: HTMLElement,
  children: (Node | string)[],
  close: () => void = () => void (card.hidden = true),
): void {
  card.replaceChildren(...children, element("button", { className: "close", ariaLabel: "Close", onclick: close }, "×"));
  card.hidden = false;
}
