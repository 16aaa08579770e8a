// What a search found, under the button that started it.
import type { Staging } from "../../engines/engine.ts";
import { flipFigure, mibFigure, percentFigure, timeFigure } from "../../report/figures/format.ts";
import { timeKeyOf } from "../../study/results/costs.ts";
import { element } from "../page/dom.ts";
import { pastesFor } from "../state/command.ts";
import type { Store } from "../state/state.ts";
import type { Findings } from "../tune/findings.ts";
import { Controls } from "./controls.ts";
import { addExports } from "./share.ts";

function table({ rows, untimed }: Findings): HTMLElement {
  const key = timeKeyOf(rows.map(([, trial]) => trial));
  const titles = ["", key === "gpuMs" ? "GPU ms" : "ms", "MiB", "FLIP", "Wrong"];
  return element(
    "table",
    { className: "figures" },
    element("tr", {}, ...titles.map((title) => element("th", { scope: "col" }, title))),
    ...rows.map(([name, trial]) => {
      const { shadowBytes, flip, wrong } = trial;
      const cells = [
        untimed ? "–" : timeFigure(trial, key),
        mibFigure(shadowBytes),
        flipFigure(flip),
        `${percentFigure(wrong)}%`,
      ];
      return element("tr", {}, element("th", { scope: "row" }, name), ...cells.map((text) => element("td", {}, text)));
    }),
  );
}

export class Outcome {
  readonly #section = element("section", { id: "outcome", ariaLabel: "What the search found", tabIndex: -1 });
  #buttons?: Controls;
  #scene?: string;

  /** It stands below the controls of `page`, and shows `blank` until the scene that is open has been tuned for. */
  constructor(page: Controls, private readonly store: Store, blank: string) {
    page.gui.domElement.after(this.#section);
    page.watch(() => {
      if (this.#scene === (this.#scene = store.state.scene)) return this.#buttons?.refresh();
      this.#section.replaceChildren(element("p", { className: "muted" }, blank));
      this.#buttons = undefined;
    });
  }

  /** `findings` have just been put in B. */
  show(findings: Findings, staging: Staging): void {
    const { config, headline, rows, warnings, remarks } = findings;
    const { store } = this;
    const { b } = store.state;
    const pastes = pastesFor(config, staging);
    const [title, holder] = [element("h2", {}), element("div", {})];
    const buttons = this.#buttons = Controls.within(holder).row();
    addExports(buttons, () => config, () => pastes);
    const restore = buttons.button("Put it back in B", () => store.update({ b, wipe: "b" }));
    buttons.watch(() => {
      const isInB = JSON.stringify(store.state.b) === JSON.stringify(b);
      title.textContent = isInB ? headline : "B has changed since the search found this.";
      restore.show(!isInB);
    });
    this.#section.replaceChildren(
      title,
      ...rows.length > 0 ? [table(findings)] : [],
      ...warnings.map((warning) => element("p", { className: "warning" }, warning)),
      holder,
      ...pastes.map(({ code }) => element("pre", {}, code)),
      element("p", { className: "muted" }, remarks.join(" ")),
    );
    this.#section.focus({ preventScroll: true });
    this.#section.scrollIntoView({ block: "start" });
  }
}
