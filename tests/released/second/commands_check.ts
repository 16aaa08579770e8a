// The flags and JSON keys that the second release added, which every later one must offer.
import assert from "node:assert/strict";
import { join } from "node:path";
import { benchFlags } from "../../../src/cli/bench/job.ts";
import { viewCommand } from "../../../src/cli/view.ts";
import { build } from "../../gltf/builder.ts";
import { workspace } from "../../support/cli.ts";
import { assertLinesRun, lacking } from "../command_lines.ts";

const kept = (name) => join(import.meta.dirname, name);

const VIEW = "yard --path path.json --size 48x32";
const TIMES = "frameMs intervalMs spreadMs encodeMs passMs samples loads";
const SCORES = "flip wrong falseShadow falseLight meanError";

/** Each command line, and the keys of the JSON that it prints. Later lines read what earlier ones wrote. */
const LINES = [
  [`render ${VIEW} --settings own.json --cache still --score --mask m.png --json`, `${TIMES} ${SCORES}`],
  [`render ${VIEW} --score-mask m.png --json`, `scene size mask adapter ${SCORES}`],
  ["render one.glb --up z --hide b --skip-caster c --keep-caster a --skip-receiver c --size 48x32"],
  [`compare ${VIEW} --settings engine.json --set radius=1 --vary fade=false,true --out s.png --json`, "rows"],
  [
    `tune ${VIEW} --engine three-sun --max-flip 0.9 --max-flicker 50 --set mapSize=64 --trials 1 --views 1 ` +
    "--out t.json --sheet t.png --json",
    "scene adapter model winner withinBudget defaults check allowedFlicker snippets trials warnings",
  ],
  [
    `bench ${VIEW} --engine babylon --set mapSize=64 --vary numCascades=2,3 --samples 2 --views 1 --out-dir b ` +
    "--verbose --json",
    "rows",
  ],
  ["track old.json b/results.json --deterministic --json", "regressed compared"],
  ["doctor --no-optional-features --json", "runtime adapter features limits checks"],
];

Deno.test("every command takes the flags that the second release added, and prints its keys", async (test) => {
  using here = workspace();
  const one = build((file) => [0, 1, 2].forEach(() => file.shape()));
  one.json.nodes.forEach((node, i) => node.name = "abc"[i]);
  here.write("one.glb", one.glb());
  const copies = { own: "settings_v1", engine: "engine_settings_v1", old: "engine_results_v1", path: "path" };
  for (const [name, from] of Object.entries(copies)) {
    here.write(`${name}.json`, Deno.readFileSync(kept(`${from}.json`)));
  }
  await assertLinesRun(test, here, LINES, VIEW);
  assert.deepEqual(lacking(`${TIMES} ${SCORES} shadowMs model`, here.json("b/results.json").rows[0]), []);
  for (const file of ["s.png", "t.json", "t.png"]) assert.ok(here.list().includes(file), file);
});

Deno.test("view, and a bench that waits for another, take the second release's flags", () => {
  const line = "--port 8123 --no-open --out-dir paths --path path.json --engine godot --preset fast --up z";
  assert.deepEqual(viewCommand.parseOptions(line.split(" ")), { operands: [], unknown: [] });
  assert.deepEqual(benchFlags().parseOptions(["--take-turns", "turns"]), { operands: [], unknown: [] });
});
