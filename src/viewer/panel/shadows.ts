// A control for each of Sundial's settings, or for each of an engine's parameters, made from its declaration.
import { type Config, isEngine, type Override, resolveConfig } from "../../engines/config.ts";
import { ENGINE_NAMES, type EngineName, ENGINES } from "../../engines/engines.ts";
import { stagingOf } from "../../engines/model/snippets.ts";
import type { Parameter } from "../../engines/parameters.ts";
import { flagOf } from "../../errors.ts";
import { DOWN } from "../../geometry/rays/probe.ts";
import { type Declaration, SETTINGS } from "../../settings/settings.ts";
import type { Pilot } from "../input/pilot.ts";
import { Last } from "../last.ts";
import { pastesFor } from "../state/command.ts";
import { edited } from "../state/configs.ts";
import type { Side, Store } from "../state/state.ts";
import { type Binding, type Controls, type Options, plainly } from "./controls.ts";
import { type Scale, scaleOf } from "./scales.ts";
import { addExports } from "./share.ts";

/** In a list of engines, this stands for Sundial's own shadows. */
export const OWN = "sundial";
export const DRAWERS: Options = [["Sundial", OWN], ...ENGINE_NAMES.map((name) => [ENGINES[name].title, name] as const)];

/** The size of scene that sliders are scaled for until one is open. */
const USUAL_EXTENT = 100;

function addControl(
  folder: Controls,
  declared: Declaration<unknown> | Parameter,
  binding: Binding<unknown>,
  extentOf: () => number,
): void {
  const asText = { ...binding, get: () => `${binding.get()}` };
  const last = new Last<Scale | undefined>();
  const scale = () => last.of([extentOf()], () => scaleOf(binding.label, declared, extentOf()));
  if (declared.type === "choice") folder.list(asText, () => plainly(declared.choices));
  else if (declared.type === "boolean") folder.toggle(binding as Binding<boolean>);
  else if (scale()) folder.slider(asText, () => scale()!);
  else folder.text(asText);
}

export function addShadows(folder: Controls, store: Store, pilot: Pilot, side: Side): void {
  const resolved = new Last<Config>();
  const config = () => resolved.of([store.state[side]], () => resolveConfig(store.state[side]));
  const engineOf = () => store.state[side].engine;
  const replace = (given: Override) => store.update({ [side]: given });
  const pastesOf = () => {
    const { now } = pilot;
    return pastesFor(config(), now ? stagingOf(now.world.scene, now.view.sun) : { sun: DOWN, nonCasters: [] });
  };
  let extent = USUAL_EXTENT;
  folder.watch(() => extent = pilot.now?.world.extent || extent);
  folder.list({
    label: "Drawn as",
    help: "Sundial's own shadows, or a model of an engine's",
    get: () => engineOf() ?? OWN,
    set: (name) => replace(name === OWN ? {} : { engine: name as EngineName }),
  }, () => DRAWERS);
  folder.rebuilt("", () => engineOf() ?? OWN, (settings) => {
    const engine = engineOf();
    const buttons = settings.row();
    addExports(buttons, config, pastesOf);
    buttons.button(
      "Reset",
      () => replace(engine ? { engine } : { preset: store.state[side].preset }),
      engine ? "Go back to the engine's defaults" : "Go back to the preset",
    );
    if (side === "b") {
      buttons.button("Swap", () => store.update({ a: store.state.b, b: store.state.a }), "Exchange A and B");
    }
    for (const [name, declared] of Object.entries(engine ? ENGINES[engine].parameters : SETTINGS)) {
      addControl(settings, declared, {
        label: engine ? name : flagOf(name),
        help: `${engine ? name : `--${flagOf(name)}`}: ${declared.help}`,
        get() {
          const now = config();
          return Reflect.get(isEngine(now) ? now.set : now, name);
        },
        set: (value) => replace(edited(store.state[side], name, value)),
      }, () => extent);
    }
  });
}
