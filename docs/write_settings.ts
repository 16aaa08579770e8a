// `deno task docs`: writes the reference pages from the declarations of the settings and of the engines' parameters.
import { valuesOf } from "../src/cli/flags.ts";
import { titleOf, UNCHECKED } from "../src/engines/caveats.ts";
import { ENGINE_NAMES, ENGINES } from "../src/engines/engines.ts";
import { rangeOf } from "../src/engines/parameters.ts";
import { flagOf } from "../src/errors.ts";
import { writeWhole } from "../src/files.ts";
import { PRESETS } from "../src/settings/presets.ts";
import { SETTING_NAMES, SETTINGS } from "../src/settings/settings.ts";

const table = (titles: string[], rows: string[][]): string =>
  [titles, titles.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

export function settingsPage(): string {
  const settings = SETTING_NAMES.map((name) => {
    const setting = SETTINGS[name];
    return [`\`--${flagOf(name)}\``, valuesOf(setting), `${setting.default}`, setting.help];
  });
  const presets = Object.entries(PRESETS).map(([name, preset]) => {
    const changes = SETTING_NAMES.filter((key) => key in preset && `${preset[key]}` !== `${SETTINGS[key].default}`);
    return [`\`${name}\``, changes.map((key) => `\`--${flagOf(key)} ${preset[key]}\``).join(" ") || "Nothing"];
  });
  return `<!-- deno-fmt-ignore-file -->
<!-- Written by \`deno task docs\` from src/settings/settings.ts. -->

# Settings

These settings control Sundial's own shadows. You can give each as a flag, or sweep it with \`--vary\`. In a settings file
and in the library its name is in camel case, so \`--map-size\` is \`mapSize\`. [Techniques](techniques.md) says when to
choose what.

${table(["Flag", "Values", "Default", "Meaning"], settings)}

## Presets

\`balanced\`, \`fast\` and \`exact\` are Sundial's own. The other six are well-known recipes, which are included so that you
can measure them.

${table(["Preset", "What differs from the defaults"], presets)}

## How they combine

- A flag overrides a \`--settings\` file, which overrides the preset.
- Some flags imply a mode, unless you give that mode too. \`--lambda\` selects the blend split, \`--splits\` selects the
  manual split, and any of the three biases selects manual bias.
- If \`--cascades\` does not match a preset's manual splits, the blend split replaces them.
- The blend split puts boundary i of N at λ·n·(f/n)^(i/N) + (1−λ)·(n + (f−n)·i/N). Here n and f are where
  shadows start and end or, under the \`samples\` fit, the depths of the nearest and farthest visible samples.
- An orthographic camera's pixels do not grow with distance, so with one the \`log\` and \`blend\` splits act as
  \`uniform\`, and \`--select radial\` acts as \`depth\`.
- The \`exact\` filter always uses auto bias and both caster faces, and never blends cascades.
- A double-sided cut-out, such as a leaf, casts from both sides whatever \`--caster-faces\` says.

## Settings files

\`tune\` writes a settings file, and any command that draws can read one with \`--settings\`.

\`\`\`json
{ "version": 1, "preset": "textbook", "mapSize": 1024, "splits": ["10%", "40%"] }
\`\`\`

Every key is optional. A file for an [engine](engines.md) names it in \`engine\`, and gives its
[parameters](parameters.md) in \`set\`:

\`\`\`json
{ "version": 1, "engine": "babylon", "set": { "lambda": 0.8, "bias": 0.002 } }
\`\`\`

Settings and result files may be UTF-8 or UTF-16, and may have comments and trailing commas.
`;
}

export function parametersPage(): string {
  const sections = [...Map.groupBy(ENGINE_NAMES, (engine) => ENGINES[engine].parameters)].map(
    ([parameters, engines]) => {
      const rows = Object.entries(parameters)
        .map(([name, parameter]) => [`\`${name}\``, rangeOf(parameter), `${parameter.default}`, parameter.help]);
      const titles = engines.map((engine) => `${titleOf(engine)}${ENGINES[engine].checked ? "" : ` (${UNCHECKED})`}`);
      const heading = engines.map((engine) => `\`${engine}\``).join(" and ");
      return `## ${heading}\n\nThese are the parameters of ${titles.join(" and ")}.\n\n${
        table(["Parameter", "Values", "Default", "Meaning"], rows)
      }\n`;
    },
  );
  return `<!-- deno-fmt-ignore-file -->
<!-- Written by \`deno task docs\` from src/engines/. -->

# Engines' parameters

With [\`--engine\`](engines.md), you can give any of these parameters to \`--set\` or \`--vary\`. You may write a name with
the dotted prefix that it has in the engine, and a choice as the engine's own constant, such as \`THREE.BackSide\`. Write
a list with commas, as in \`--set breaks=0.1,0.3\`, or with colons inside \`--vary\`, where commas part the values to try.

${sections.join("\n")}`;
}

if (import.meta.main) {
  await writeWhole(`${import.meta.dirname}/settings.md`, settingsPage());
  await writeWhole(`${import.meta.dirname}/parameters.md`, parametersPage());
}
