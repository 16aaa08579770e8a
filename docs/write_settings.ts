// `deno task docs`: writes the reference page from the settings' declaration.
import { valuesOf } from "../src/cli/flags.ts";
import { writeWhole } from "../src/files.ts";
import { PRESETS } from "../src/settings/presets.ts";
import { flagOf, SETTING_NAMES, SETTINGS } from "../src/settings/settings.ts";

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

Every key is optional. Settings and result files may be UTF-8 or UTF-16, with comments and trailing commas.
`;
}

if (import.meta.main) await writeWhole(`${import.meta.dirname}/settings.md`, settingsPage());
