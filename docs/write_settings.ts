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

Each is a flag, an axis for \`--vary\`, and, in camel case, a key in files and in the library.
[Techniques](techniques.md) says when to choose what.

${table(["Flag", "Values", "Default", "Meaning"], settings)}

## Presets

\`balanced\`, \`fast\` and \`exact\` are Sundial's own. The other six are well-known recipes, there to be measured.

${table(["Preset", "What differs from the defaults"], presets)}

## How they combine

- A flag overrides a \`--settings\` file, which overrides the preset.
- \`--lambda\` selects the blend split, \`--splits\` the manual one, and any of the three biases manual bias, unless the
  mode is given too. \`--cascades\` that differs from a preset's manual splits replaces them with the blend split.
- Split i of N is at λ·n·(f/n)^(i/N) + (1−λ)·(n + (f−n)·i/N). Under the \`samples\` fit, n and f are the nearest and
  farthest visible samples.
- An orthographic camera's pixels do not grow with distance, so there \`log\` and \`blend\` are \`uniform\`, and \`radial\` is
  \`depth\`.
- The \`exact\` filter always has auto bias, both caster faces, no blending and hard edges.
- A double-sided cut-out, such as a leaf, casts from both sides whatever \`--caster-faces\` says.

## Settings files

\`\`\`json
{ "version": 1, "preset": "textbook", "mapSize": 1024, "splits": ["10%", "40%"] }
\`\`\`

Every key is optional. A file for an [engine](engines.md) has \`engine\` and \`set\` instead:

\`\`\`json
{ "version": 1, "engine": "babylon", "set": { "lambda": 0.8, "bias": 0.002 } }
\`\`\`

Settings and result files may be UTF-8 or UTF-16, with comments and trailing commas.
`;
}

export function parametersPage(): string {
  const sections = [...Map.groupBy(ENGINE_NAMES, (engine) => ENGINES[engine].parameters)].map(
    ([parameters, engines]) => {
      const rows = Object.entries(parameters)
        .map(([name, parameter]) => [`\`${name}\``, rangeOf(parameter), `${parameter.default}`, parameter.help]);
      const titles = engines.map((engine) => `${titleOf(engine)}${ENGINES[engine].checked ? "" : ` (${UNCHECKED})`}.`);
      const heading = engines.map((engine) => `\`${engine}\``).join(" and ");
      return `## ${heading}\n\n${titles.join(" ")}\n\n${table(["Parameter", "Values", "Default", "Meaning"], rows)}\n`;
    },
  );
  return `<!-- deno-fmt-ignore-file -->
<!-- Written by \`deno task docs\` from src/engines/. -->

# Engines' parameters

Each is a name for \`--set\` and \`--vary\`, beside [\`--engine\`](engines.md). A name may keep its dotted prefix, and a
choice may be the engine's own constant, such as \`THREE.BackSide\`. Write a list as \`--set breaks=0.1,0.3\`, and within
\`--vary\` with colons.

${sections.join("\n")}`;
}

if (import.meta.main) {
  await writeWhole(`${import.meta.dirname}/settings.md`, settingsPage());
  await writeWhole(`${import.meta.dirname}/parameters.md`, parametersPage());
}
