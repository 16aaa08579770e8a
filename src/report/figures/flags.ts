import { type Config, defaultsOf, type EngineSettings, isEngine, type Sampling } from "../../engines/config.ts";
import { flagOf, InputError } from "../../errors.ts";
import { resolveSettings } from "../../settings/resolve.ts";
import { SETTING_NAMES, type SettingName, type Settings } from "../../settings/settings.ts";
import { LOCAL_SHELL, type Shell, shellWord } from "../../shell.ts";

/** What `override` resolves to; undefined if this version refuses it, as it may a file from another. */
function resolved(override: Partial<Settings>): Settings | undefined {
  try {
    return resolveSettings(override);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export const samplingFlags = ({ sunAngle, antialias }: Sampling): string[] => [
  ...sunAngle ? [`--sun-angle ${sunAngle}`] : [],
  ...antialias === "on" ? ["--antialias on"] : [],
];

function engineFlags({ engine, set, ...sampling }: EngineSettings, shell: Shell): string {
  const changed = Object.entries(defaultsOf(engine)).filter(([name, fallback]) => `${set[name]}` !== `${fallback}`);
  return [
    `--engine ${engine}`,
    ...changed.map(([name]) => `--set ${shellWord(`${name}=${set[name]}`, shell)}`),
    ...samplingFlags(sampling),
  ].join(" ");
}

/** The flags that give exactly `settings`: the preset or the engine, and whatever differs from it. */
export function flagsFor(settings: Config, shell: Shell = LOCAL_SHELL): string {
  if (isEngine(settings)) return engineFlags(settings, shell);
  const same = (other: Settings | undefined, name: SettingName): boolean =>
    other !== undefined && String(other[name]) === String(settings[name]);
  const preset = resolved({ preset: settings.preset });
  let names = SETTING_NAMES.filter((name) => String(settings[name] ?? "") !== "");
  // One setting can switch another, so even a flag that repeats the preset goes only if nothing changes without it.
  for (const spare of names.filter((name) => name !== "preset" && same(preset, name)).reverse()) {
    const rest = names.filter((name) => name !== spare);
    const without = resolved(Object.fromEntries(rest.map((name) => [name, settings[name]])));
    if (SETTING_NAMES.every((name) => same(without, name))) names = rest;
  }
  return names.map((name) => `--${flagOf(name)} ${shellWord(String(settings[name]), shell)}`).join(" ");
}
