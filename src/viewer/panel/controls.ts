// lil-gui's controls, tied to the state: each reads its value afresh when that changes, and none keeps its own.
import { type Controller, GUI } from "lil-gui";
import { InputError } from "../../errors.ts";
import { quoted } from "../../scene/wording.ts";
import { toNumber } from "../../settings/resolve.ts";
import { element } from "../page/dom.ts";
import { attempt } from "../page/messages.ts";
import { nearestStop, type Scale } from "./scales.ts";

export interface Binding<T> {
  label: string;
  help?: string;
  get(): T;
  /** May throw an `InputError`, which is shown. The control then goes back to what `get` gives. */
  set(value: T): unknown;
}

export type Options = readonly (readonly [label: string, value: string])[];

/** A folder of controls. */
export class Controls {
  #refreshers: (() => void)[] = [];

  constructor(readonly gui: GUI) {}

  /** A folder with no title, in `container`. It is refreshed along with `parent`. */
  static within(container: HTMLElement, parent?: Controls): Controls {
    const controls = new Controls(new GUI({ container }));
    controls.gui.$title.hidden = true;
    parent?.watch(() => controls.refresh());
    return controls;
  }

  refresh(): void {
    for (const refresh of this.#refreshers) refresh();
  }

  /** Runs `refresh` now, and whenever the state changes. */
  watch(refresh: () => void): void {
    this.#refreshers.push(refresh);
    refresh();
  }

  #child(title: string): Controls {
    const child = new Controls(this.gui.addFolder(title));
    child.gui.domElement.classList.toggle("untitled", title === "");
    return child;
  }

  folder(title: string): Controls {
    const folder = this.#child(title);
    this.watch(() => folder.refresh());
    return folder;
  }

  /** A folder with no title, whose buttons stand side by side. */
  row(): Controls {
    const row = this.folder("");
    row.gui.domElement.classList.add("row");
    return row;
  }

  /** Fills the folder with `fill`, and does so afresh whenever `keyOf` gives something new. */
  rebuilt(title: string, keyOf: () => string, fill: (folder: Controls) => void): Controls {
    const folder = this.#child(title);
    let key: string | undefined;
    this.watch(() => {
      if (key === (key = keyOf())) return folder.refresh();
      for (const child of [...folder.gui.children]) child.destroy();
      folder.#refreshers = [];
      fill(folder);
    });
    return folder;
  }

  #bind<T>({ label, help, get, set }: Binding<T>, make: (held: { value: T }) => Controller, live = true): Controller {
    const held = { value: get() };
    const controller = make(held).name(label);
    // Some engines' names need two lines.
    controller.$name.replaceChildren(...label.split(/(?<=_)/).flatMap((part) => [part, element("wbr", {})]));
    if (help) controller.domElement.title = help;
    let shown = held.value;
    const refresh = (surely = false) => {
      const value = get();
      // Otherwise a moving camera would wipe out what is being typed.
      if (value === shown && !surely) return;
      shown = held.value = value;
      controller.updateDisplay();
    };
    controller[live ? "onChange" : "onFinishChange"]((value: T) => attempt(() => set(value)).then(() => refresh(true)));
    this.#refreshers.push(refresh);
    return controller;
  }

  toggle(binding: Binding<boolean>): Controller {
    return this.#bind(binding, (held) => this.gui.add(held, "value"));
  }

  /** It takes effect on Enter, or on leaving it. */
  text(binding: Binding<string>): Controller {
    return this.#bind(binding, (held) => this.gui.add(held, "value"), false);
  }

  /** A text box that takes any value, and beside it a slider that steps along the values of `scaleOf`. */
  slider(binding: Binding<string>, scaleOf: () => Scale): Controller {
    const controller = this.text(binding);
    // lil-gui's own slider is always linear, and cannot be worked by keyboard.
    const slider = element("input", { type: "range", ariaLabel: `${binding.label} slider` });
    const refresh = () => {
      const [scale, text] = [scaleOf(), binding.get()];
      slider.max = `${scale.length - 1}`;
      slider.value = `${nearestStop(scale, text)}`;
      slider.ariaValueText = text;
    };
    slider.oninput = () => attempt(() => binding.set(`${scaleOf()[slider.valueAsNumber]}`)).then(() => this.refresh());
    controller.$widget.prepend(slider);
    controller.domElement.classList.add("sliding");
    this.watch(refresh);
    return controller;
  }

  /** As `slider`, for a number that must lie between the ends of its scale. */
  number({ get, set, ...named }: Binding<number>, scaleOf: () => readonly number[]): Controller {
    return this.slider({
      ...named,
      get: () => `${get()}`,
      set(text) {
        const [value, least, most] = [toNumber(text), scaleOf()[0], scaleOf().at(-1)!];
        if (value >= least && value <= most) return set(value);
        throw new InputError(`${named.label} is ${quoted(text)}, and must be a number from ${least} to ${most}.`);
      },
    }, scaleOf);
  }

  list(binding: Binding<string>, optionsOf: () => Options): Controller {
    const controller = this.#bind(binding, (held) => this.gui.add(held, "value", []));
    let key: string | undefined;
    this.watch(() => {
      const options = optionsOf();
      if (key === (key = JSON.stringify(options))) return;
      // A label that looks like a number would jump to the front of an object's keys.
      controller.options(Object.fromEntries(options.map(([label, value]) => [label.replace(/^\d+$/, "$& "), value])));
    });
    return controller;
  }

  button(label: string | (() => string), press: () => unknown, help?: string): Controller {
    const controller = this.gui.add({ press: () => attempt(press) }, "press");
    if (help) controller.domElement.title = help;
    this.watch(() => {
      const text = typeof label === "string" ? label : label();
      if (controller._name !== text) controller.name(text);
    });
    return controller;
  }
}

export const plainly = (values: readonly string[]): Options => values.map((value) => [value, value]);
