import { byId, element } from "../page/dom.ts";
import { Controls } from "./controls.ts";

const STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1 };

/** Pages of controls, of which one is shown at a time. */
export class Tabs<Name extends string> {
  readonly #all = new Map<Name, { tab: HTMLElement; page: HTMLElement }>();
  #shown?: Name;

  /** `chosen` is told when the user picks a page. */
  constructor(private readonly panel: Controls, private readonly chosen: (name: Name) => void) {}

  get shown(): Name {
    return this.#shown!;
  }

  add(name: Name, title: string): Controls {
    const page = element("div", { role: "tabpanel", id: `page-${name}` });
    const tab = element("button", { role: "tab", id: `tab-${name}`, onclick: () => this.#choose(name) }, title);
    tab.setAttribute("aria-controls", page.id);
    page.setAttribute("aria-describedby", tab.id);
    tab.onkeydown = ({ key }) => {
      const names = [...this.#all.keys()];
      if (Object.hasOwn(STEPS, key)) this.#choose(names.at((names.indexOf(name) + STEPS[key]) % names.length)!);
    };
    byId("tabs").append(tab);
    byId("pages").append(page);
    this.#all.set(name, { tab, page });
    this.show(this.#shown ?? name);
    return Controls.within(page, this.panel);
  }

  show(name: Name): void {
    this.#shown = name;
    for (const [each, { tab, page }] of this.#all) {
      page.hidden = each !== name;
      tab.ariaSelected = `${each === name}`;
      tab.tabIndex = each === name ? 0 : -1;
    }
  }

  #choose(name: Name): void {
    this.show(name);
    this.#all.get(name)!.tab.focus();
    this.chosen(name);
  }
}
