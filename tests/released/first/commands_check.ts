// The first release's flags and JSON keys, which every later one must offer.
import assert from "node:assert/strict";
import { join } from "node:path";
import { build } from "../../gltf/builder.ts";
import { workspace } from "../../support/cli.ts";
import { assertLinesRun, lacking } from "../command_lines.ts";

const RESULTS = join(import.meta.dirname, "results_v1.json");
const SETTINGS = join(import.meta.dirname, "settings_v1.json");

const DRAW =
  "--ground --eye 3,4,10 --target 0,1,0 --fov 50 --near 0.1 --far 100 --sun -1,-2,-1 --size 48x32 --time 1 " +
  "--no-optional-features --settings v1.json --preset fast --cascades 2 --map-size 64 --split manual --lambda 0.5 " +
  "--thrift 0.1 --splits 12 --shadow-distance 80 --fade 0.2 --fit tight --select radial --blend 0 --filter pcf3 " +
  "--sun-angle 0 --bleed-reduction 0.1 --bias-mode manual --depth-bias 1 --slope-bias 2 --normal-bias 0.5 " +
  "--caster-faces front --storage depth16 --cull off --instancing off --cache off";
const ANY_ROW = "name scene settings frameMs spreadMs encodeMs passMs samples calibrationMs wrong falseShadow " +
  "falseLight meanError flicker traced shadowBytes triangles cascades image";

/** Each command line, and the keys of the JSON that it prints. Later lines read what earlier ones wrote. */
const LINES = [
  [
    `render yard ${DRAW} --camera 0 --out a.png --mask m.png --debug maps --frames 1 --score --json`,
    "scene size frameMs spreadMs encodeMs passMs samples shadowBytes traced cascades wrong triangles adapter settings",
  ],
  ["render one.glb --gltf-scene 0 --ortho 4 --size 48x32 --reference --json", "frameMs shadowBytes triangles"],
  [`compare yard ${DRAW} --vary cull=on,off --out s.gif --crop 0,0,8,8 --frames 1 --json`, "scene size adapter rows"],
  [
    `tune yard ${DRAW} --budget-ms 60000 --budget-mb 1 --max-wrong 100 --vary cull=on,off --trials 1 --views 1 ` +
    "--out t.json --json",
    "scene adapter winner withinBudget runnersUp textbook check trials candidates",
  ],
  [
    `bench --scene yard ${DRAW} --quick --vary cull=on,off --samples 2 --views 1 --out-dir b --resume --json`,
    "version adapter runtime commit date size scenes rows",
  ],
  [`bench yard ${DRAW} --full --samples 2 --json`, "rows"],
  [
    "track b/results.json b/results.json --deterministic --strict --json",
    "regressed compared figures times added removed lost incomparable reconfigured",
  ],
  ["track old.json b/results.json"],
  ["report old.json b/results.json --out r.html"],
];

Deno.test("every command takes the first release's flags, and prints its keys", async (test) => {
  using here = workspace();
  const one = build((file) => file.shape());
  one.json.scenes = [{ nodes: [0] }];
  here.write("one.glb", one.glb());
  here.write("v1.json", Deno.readFileSync(SETTINGS));
  here.write("old.json", Deno.readFileSync(RESULTS));
  await assertLinesRun(test, here, LINES, DRAW);
  assert.deepEqual(lacking(ANY_ROW, here.json("b/results.json").rows[0]), []);
  for (const file of ["a.png", "m.png", "s.gif", "t.json", "r.html"]) assert.ok(here.list().includes(file), file);
});
