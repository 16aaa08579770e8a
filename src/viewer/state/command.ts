// The command lines that draw what the page shows, and the lines that give its shadows to an engine.
import { type Config, isEngine, resolveConfig } from "../../engines/config.ts";
import type { Staging } from "../../engines/engine.ts";
import { ENGINES } from "../../engines/engines.ts";
import { flagsFor, samplingFlags } from "../../report/figures/flags.ts";
import { LOCAL_SHELL, type Shell, shellWord } from "../../shell.ts";
import type { Size } from "../../views/views.ts";
import { entriesOf } from "./fields.ts";
import { CAMERA_FIELDS, SCENE_FIELDS, type Side, type State, without } from "./state.ts";

/** No command draws from one camera with another's cascades, so a frozen state gives the view that they are of. */
function viewFlags({ frozen, ...state }: State, size: Size, shell: Shell): string[] {
  const { up: _, ...lens } = frozen ?? {};
  const shown = { ...state, ...frozen && { ...without(CAMERA_FIELDS), ...lens }, size };
  return entriesOf(shown, [...SCENE_FIELDS, ...CAMERA_FIELDS, "sun", "time", "size", "adapter", "noOptionalFeatures"])
    .map(([flag, value]) => value === undefined ? `--${flag}` : `--${flag} ${shellWord(value, shell)}`);
}

/** One line for each side of the wipe. */
export function commandsFor(program: string, state: State, size: Size, shell: Shell = LOCAL_SHELL): string[] {
  const { scene, show, wipe } = state;
  // A name that starts with a dash would be taken for a flag.
  const start = [program, "render", shellWord(scene.replace(/^-/, "./-"), shell), ...viewFlags(state, size, shell)];
  const line = (out: string, ...flags: string[]) => [...start, ...flags, "--out", out].filter((part) => part).join(" ");
  const shows = show === "lit" ? "" : show === "errors" ? "--score" : `--debug ${show}`;
  const drawn = (side: Side, out: string) => line(out, flagsFor(resolveConfig(state[side]), shell), shows);
  if (wipe === "off") return [drawn("a", "render.png")];
  if (wipe === "b") return [drawn("a", "a.png"), drawn("b", "b.png")];
  return [drawn("a", "a.png"), line("truth.png", "--reference", ...samplingFlags(resolveConfig(state.a)))];
}

/** Lines to paste, and what to call them. */
export interface Paste {
  what: string;
  code: string;
}

/** An engine's configuration as that engine's own code, or Sundial's as flags. */
export function pastesFor(config: Config, staging: Staging): Paste[] {
  if (!isEngine(config)) return [{ what: "the flags", code: flagsFor(config) }];
  return ENGINES[config.engine].snippets(config.set, staging)
    .map(({ language, code }) => ({ what: `the ${language.replace("Project", "project")}`, code }));
}
