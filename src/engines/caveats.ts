// What must be said wherever a model's figures are shown.
import { type Config, isEngine } from "./config.ts";
import { type EngineName, ENGINES } from "./engines.ts";

export const TIME_CAVEAT = "Times are those of Sundial drawing the engine's maps and taps, not of the engine itself.";
export const UNCHECKED = "read from source and not checked against the engine";

/** The model that figures come from. */
export interface ModelInfo {
  /** The engine, and the release that the model follows. */
  title: string;
  /** Whether the model's masks have been compared with the engine's own. */
  checked: boolean;
  /** What to bear in mind, in sentences. */
  note: string;
}

export const titleOf = (engine: EngineName): string => `${ENGINES[engine].title} ${ENGINES[engine].version}`;

/** The sentences that go with the figures of `configs`. There are none for Sundial's own. */
export function caveatsFor(configs: readonly Config[]): string[] {
  const engines = [...new Set(configs.filter(isEngine).map(({ engine }) => engine))];
  const unchecked = engines.filter((engine) => !ENGINES[engine].checked).map(titleOf);
  const subject = unchecked.length > 1 ? `models of ${unchecked.join(" and ")} are` : `model of ${unchecked} is`;
  return [...unchecked.length > 0 ? [`The ${subject} ${UNCHECKED}.`] : [], ...engines.length > 0 ? [TIME_CAVEAT] : []];
}

/** What to add to a configuration's figures as data. */
export function modelOf(config: Config): { model?: ModelInfo } {
  if (!isEngine(config)) return {};
  const { engine } = config;
  return { model: { title: titleOf(engine), checked: ENGINES[engine].checked, note: caveatsFor([config]).join(" ") } };
}
