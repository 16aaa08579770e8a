import assert from "node:assert/strict";
import { build } from "../gltf/builder.ts";
import { results, row } from "../report/fixtures.ts";
import { workspace } from "../support/cli.ts";

const CASES = [
  ["render --sun 0,0,0", /--sun 0,0,0 is not a direction/],
  ["render --eye 1,2,3 --target 1,2,3", /--eye and --target are both 1,2,3/],
  ["render --near 5 --far 5", /--near 5 must be less than --far 5/],
  ["render --eye 1,2", /--eye 1,2 is not 3 numbers/],
  ["render --splits 90,25", /--splits 90,25 must rise/],
  ["render --map-size 60000", /--map-size 60000 is over this adapter's limit/],
  ["render --size 40000x10", /--size 40000x10 is over this adapter's limit/],
  ["render --size 0x10", /--size 0x10 is out of range/],
  ["render --storage packed-rgba8 --cascades 5", /four channels/],
  ["render --cascade 3", /unknown option '--cascade'[^]*--cascades/],
  ["render --filter pfc3", /--filter pfc3 is not known. Did you mean "pcf3"/],
  ["render stret", /Did you mean "street"/],
  ["render --camera nope", /--camera nope is not in street/],
  ["render missing.glb", /missing\.glb/],
  ["render cut.glb", /cut\.glb/],
  ["render --out plain.txt/a.png", /Cannot write plain\.txt\/a\.png: part of its path is a file/],
  ["render --out a.jpg", /End it in \.png/],
  ["render --settings typo.json", /typo\.json: "mapSise" is not a setting. Did you mean "map-size"/],
  ["render --settings orphan.json", /orphan\.json has "set" but no "engine".*Add that key.*babylon/],
  ["render --settings plain.txt", /plain\.txt is not valid JSON: .* on line 1/],
  ["render --engine godot --cascades 2", /--cascades is Sundial's own setting, which Godot Forward\+ does not have/],
  ["render --engine bevy --set size", /--set size needs a name and a value/],
  ["render --score-mask plain.txt", /Cannot read plain\.txt: it is not an image/],
  ["render --score-mask mask.exr", /Cannot read mask\.exr: it is in the EXR format, which is not read. Give a PNG/],
  ["tune --engine babylon --budget-mb 1 --vary lamda=0,1", /Did you mean "lambda"/],
  ["compare --vary splt=log", /Did you mean "split"/],
  [
    "compare --vary cascades=1,2,3,4,5,6,7,8 --vary map-size=16,17,18,19,20,21,22,23,24",
    /72 configurations, and the limit is 64/,
  ],
  ["bench --out-dir plain.txt", /Cannot write plain\.txt/],
  ["bench --vary cascades=1,9", /--cascades 9 is out of range/],
  ["tune", /Give --budget-ms, --budget-shadow-ms, --budget-mb, --max-wrong or --max-flip/],
  ["tune --max-flip 2", /--max-flip 2 must be from 0 to 1/],
  ["track good.json missing.json", /Cannot read missing\.json: it does not exist/],
  ["track good.json future.json", /format version 2.*Update Sundial/],
  ["report broken.json", /broken\.json is not a results\.json.*rows\[0\]\.frameMs/],
];

Deno.test("bad input gets exit 2, one message with the value and the fix, and no files", async (test) => {
  using here = workspace();
  const files = {
    "plain.txt": "not a folder",
    "cut.glb": build((file) => file.shape()).glb().subarray(0, 60),
    "mask.exr": Uint8Array.of(0x76, 0x2f, 0x31, 1, 2, 0, 0, 0),
    "typo.json": '{"mapSise": 512}',
    "orphan.json": '{"set": {"lambda": 0.8}}',
    "good.json": JSON.stringify(results([row("a")])),
    "future.json": JSON.stringify({ version: 2 }),
    "broken.json": JSON.stringify(results([row("a", { frameMs: "fast" })])),
  };
  for (const [name, data] of Object.entries(files)) here.write(name, data);
  for (const [line, message] of CASES) {
    await test.step(line, async () => {
      const { code, stdout, stderr } = await here.run(line);
      assert.match(stderr, message);
      assert.match(stderr, /^error: .*\n(\(Did you mean.*\n)?$/);
      assert.deepEqual([code, stdout, here.list()], [2, "", Object.keys(files).sort()]);
    });
  }
});

Deno.test("with no adapter the exit is 3, and the message says what to install", async () => {
  using here = workspace();
  // A backend that this system cannot have.
  const env = { DENO_WEBGPU_BACKEND: Deno.build.os === "darwin" ? "dx12" : "metal" };
  for (const line of ["render", "bench --quick", "doctor"]) {
    const { code, stderr } = await here.run(line, { env });
    assert.equal(code, 3);
    assert.match(stderr, /^error: No WebGPU adapter was found\. .*(Install|update).*\n$/);
  }
});
