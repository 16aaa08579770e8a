import assert from "node:assert/strict";
import { assignRoles } from "../../src/scene/roles/roles.ts";
import { darknessWarning } from "../../src/views/darkness.ts";
import { viewOf } from "../../src/views/views.ts";
import { CUBE, cube, cutOut, sceneOf, square } from "../support/scenes.ts";
import { traceOnCpu } from "../support/tracer.ts";

const VIEW = { eye: [0, 1.6, 5], target: [0, 0, 0], fov: 50, near: 0.1, sun: [0.3, -1, 0.2] };

/** A floor and a crate under `covers`. Each item is a node's name, then what `sceneOf` takes. */
function under(covers, options = {}) {
  const items = [["Floor", CUBE, [0, -1, 0], [20, 1, 20]], ["Crate", CUBE, [0, 0, 0]], ...covers];
  const tree = {
    names: items.map(([name]) => name),
    parents: new Int32Array(items.length).fill(-1),
    instanceNodes: Uint32Array.from(items.keys()),
  };
  return assignRoles(sceneOf(items.map(([, ...item]) => item)), options, undefined, { tree }).scene;
}

const slab = (name, y, mesh = CUBE) => [name, mesh, [0, y, 0], [60, 0.2, 60]];

Deno.test("the flag that a dark view's warning gives lets the sun in, and leaves the shadows", () => {
  const tiles = Array.from(
    { length: 100 },
    (_, i) => [`Tile.${i}`, CUBE, [i % 10 * 4 - 18, 3, (i - i % 10) * 0.4 - 18], [4, 0.2, 4]],
  );
  const cases = [
    [[slab("Roof", 3)], ["Roof"]],
    [[slab("Ceiling", 3), slab("Roof", 4), ["Lamp", CUBE, [0, 2.5, 0], [0.2, 0.2, 0.2]]], ["Ceiling", "Roof"]],
    [tiles, ["Tile.*"]],
  ];
  for (const [covers, expected] of cases) {
    const warning = darknessWarning(under(covers), VIEW);
    const skipCaster = [...warning.matchAll(/--skip-caster '?([^ ']+?)'?(?= |\.$)/g)].map(([, glob]) => glob);
    assert.deepEqual(skipCaster.sort(), expected);
    const open = under(covers, { skipCaster });
    const { scored, visibility } = traceOnCpu(open, viewOf(open, VIEW), [48, 27]);
    const lights = visibility.filter((_, i) => scored[i]);
    assert.ok(lights.filter((light) => light).length > 0.8 * lights.length && lights.includes(0));
    assert.equal(darknessWarning(open, VIEW), undefined);
  }
});

Deno.test("no flag is offered where none would help, and leaves are not taken for a roof", () => {
  assert.match(darknessWarning(under([]), { ...VIEW, sun: [1, 0.1, 0] }), /not above the horizon/);
  const box = cube({ color: [1, 1, 1, 1], doubleSided: true });
  const whole = assignRoles(sceneOf([[{ ...box, name: "All" }, [0, 0, 0], [20, 3, 20]]]), {}, undefined, {}).scene;
  assert.match(darknessWarning(whole, VIEW), /Export the roof or the sky as an object of its own/);
  assert.equal(darknessWarning(under([slab("Leaves", 3, square(cutOut(2, (x) => x === 0)))]), VIEW), undefined);
});
