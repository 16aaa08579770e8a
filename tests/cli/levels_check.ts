import assert from "node:assert/strict";
import { decode } from "fast-png";
import { build } from "../gltf/builder.ts";
import { workspace } from "../support/cli.ts";
import { CUBE, SQUARE } from "../support/scenes.ts";

/** A 1 m crate on a 4 m floor, under a sky box. */
function yard() {
  return build((b) => {
    const shape = ({ positions, indices }, node) => b.shape({ positions: [...positions], indices: [...indices] }, node);
    shape(SQUARE, { name: "Floor", scale: [4, 1, 4] });
    shape(CUBE, { name: "Crate" });
    shape({ ...CUBE, indices: CUBE.indices.toReversed() }, {
      name: "Far off",
      scale: [90, 90, 90],
      translation: [0, -45, 0],
    });
  }).glb();
}

Deno.test("a sky is noted, and the flags say what casts, for the maps and the truth alike", async () => {
  using here = workspace();
  here.write("yard.glb", yard());
  here.write("above.json", `// Straight down.\n[{ "eye": [0, 9, 0], "target": [0, 0, 0], },]`);
  const shadowOf = async (...more) => {
    const line = "render yard.glb --path above.json --ortho 4 --sun 1,-1,0 --size 32x32 --map-size 256 --mask m.png";
    const { code, stderr } = await here.run(line, { more });
    assert.equal(code, 0, stderr);
    const { data, channels } = decode(here.read("m.png"));
    return { stderr, area: data.filter((value, i) => i % channels === 0 && value < 128).length / 64 };
  };
  // A sun at 45° gives the crate a shadow of one square metre.
  const plain = await shadowOf();
  assert.equal(plain.area, 1);
  assert.match(plain.stderr, /taken for a sky.*--keep-caster 'Far off'/);
  const dark = await shadowOf("--keep-caster", "Far off");
  assert.equal(dark.area, 16);
  assert.match(dark.stderr, /Almost no sunlight.*'Far off'/);
  assert.equal((await shadowOf("--skip-caster", "Cr*", "--reference")).area, 0);
  assert.equal((await shadowOf("--skip-receiver", "Floor")).area, 0);

  const unguided = await here.run("render yard.glb --size 32x32 --map-size 256");
  assert.match(unguided.stderr, /^The view is of yard.glb from outside.*--camera walk/m);

  const { code, stderr } = await here.run("render yard.glb --hide Crat");
  assert.equal(code, 2);
  assert.match(stderr, /--hide "Crat" matches no.*"Crate"/);
});
