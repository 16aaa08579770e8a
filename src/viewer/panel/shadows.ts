// A control for each of Sundial's settings, or for each of an engine's parameters, made from its declaration.
import { type Config, isEngine, type Override, resolveConfig } from "../../engines/config.ts";
import { ENGINE_NAMES, type EngineName, ENGINES } from "../../engines/engines.ts";
import type { Parameter } from "../../engines/parameters.ts";
import { flagOf } from "../../errors.ts";
import { type Declaration, SETTINGS } from "../../settings/settings.ts";
import { Last } from "../last.ts";
import { edited } from "../state/configs.ts";
import type { Side, Store } from "../state/state.ts";
import { type Binding, type Controls, plainly } from "./controls.ts";

const OWN = "sundial";
/** A range that is wider than this, or than this many times its default, is too coarse to slide along. */
const WIDEST_SLIDER = 100;

function addControl(folder: Controls, declared: Declaration<unknown> | Parameter, binding: Binding<unknown>): void {
  const asText = { ...binding, get: () => `${binding.get()}` };
  if (declared.type === "choice") return void folder.list(asText, () => plainly(declared.choices));
  if (declared.type === "boolean") return void folder.toggle(binding as Binding<boolean>);
  if (declared.type !== "number" && declared.type !== "integer") return void folder.text(asText);
  const { min, max } = declared;
  if ("powerOfTwo" in declared && declared.powerOfTwo) {
    const powers = Array.from({ length: Math.log2(max / min) + 1 }, (_, i) => `${min * 2 ** i}`);
    return void folder.list(asText, () => plainly(powers));
  }
  const fallback = Math.abs(Number(declared.default)) || 1;
  if (max - min > WIDEST_SLIDER * Math.min(fallback, 1)) folder.text(asText);
  else folder.slider(binding as Binding<number>, min, max, declared.type === "integer" ? 1 : undefined);
}

export function addShadows(panel: Controls, store: Store, side: Side): Controls {
  const resolved = new Last<Config>();
  const config = () => resolved.of([store.state[side]], () => resolveConfig(store.state[side]));
  const engineOf = () => store.state[side].engine;
  const replace = (given: Override) => store.update({ [side]: given });
  const folder = panel.folder(`Shadows ${side.toUpperCase()}`);
  folder.list({
    label: "Drawn as",
    help: "Sundial's own shadows, or a model of an engine's",
    get: () => engineOf() ?? OWN,
    set: (name) => replace(name === OWN ? {} : { engine: name as EngineName }),
  }, () => [["Sundial", OWN], ...ENGINE_NAMES.map((name) => [ENGINES[name].title, name] as const)]);
  folder.rebuilt("Settings", () => engineOf() ?? OWN, (settings) => {
    const engine = engineOf();
    settings.gui.title(engine ? "Parameters" : "Settings");
    for (const [name, declared] of Object.entries(engine ? ENGINES[engine].parameters : SETTINGS)) {
      addControl(settings, declared, {
        label: engine ? name : flagOf(name),
        help: `${engine ? name : `--${flagOf(name)}`}: ${declared.help}`,
        get() {
          const now = config();
          return Reflect.get(isEngine(now) ? now.set : now, name);
        },
        set: (value) => replace(edited(store.state[side], name, value)),
      });
    }
    settings.button(engine ? "Back to the engine's defaults" : "Back to the preset", () => {
      replace(engine ? { engine } : { preset: store.state[side].preset });
    });
  });
  return folder;
}
