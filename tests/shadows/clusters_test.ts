// Clusters and merged draws change the work, and never the image. A mesh with two instances has neither, so each scene
// is compared with a twin in which every mesh has a second instance, in the same place.
import assert from "node:assert/strict";
import { buildMeshBvh } from "../../src/geometry/bvh.ts";
import { CLUSTER_TRIANGLES, clusteringOf } from "../../src/geometry/clusters.ts";
import { finish } from "../../src/geometry/steps.ts";
import { placeAt } from "../../src/geometry/transform.ts";
import { differing, FITS, rendererOf, truthOf } from "../support/gpu.ts";
import { CUBE, cube, cutOut, flatten, ground, sceneOf, sphere, square, viewFrom } from "../support/scenes.ts";

const placeOf = (i, side) => [(i % side - side / 2) * 2.3, 0, 14 - Math.floor(i / side) * 2.3];
const blocks = (side, meshOf) =>
  Array.from(
    { length: side * side },
    (_, i) => [meshOf(i), placeOf(i, side), [i % 7 ? 0.9 : -0.9, 0.4 + i % 5 / 2, 0.7], i],
  );
const LEAF = square(cutOut(4, (x, y) => (x + 2 * y) % 3 > 0));

/** One mesh of boxes, one of leaves over them, and one that only the camera sees. */
function level(side) {
  const leaves = flatten(sceneOf(Array.from({ length: 4200 }, (_, i) => [LEAF, placeOf(i, 65).with(1, 4 + i / 3999)])));
  const uvs = leaves.positions.filter((_, i) => i % 3 !== 1);
  return [
    ground(),
    [{ ...flatten(sceneOf(blocks(side, () => CUBE))), material: { color: [1, 0, 0, 1], doubleSided: true } }, [
      0,
      0,
      0,
    ]],
    [{ ...leaves, uvs, material: LEAF.material }, [0.4, 0, 0], [-1, 1, 1]],
    [{ ...sphere(100), casts: false }, [1, 3, 3]],
  ];
}

const sum = (stats, key) => stats.reduce((total, cascade) => total + cascade[key], 0);

async function draw(scene, settings, views) {
  using renderer = await rendererOf(scene, { mapSize: 256, ...settings });
  const pictures = [];
  for (const view of views) pictures.push((await renderer.picture(view)).rgba);
  const stats = await renderer.shadows.readStats();
  return { pictures, stats, cameraDraws: renderer.stage.cameraDraws };
}

/** Draws `items`, and asserts that their twin looks the same. The first one moves by `transformAt`, if that is given. */
async function drawBesideTwin(items, settings, views = [viewFrom()], transformAt = undefined) {
  const moving = (...instances) =>
    transformAt && {
      motion: {
        instances: Uint32Array.from(instances),
        transformsAt: (time) => Float64Array.from(instances.flatMap(() => transformAt(time))),
      },
    };
  const own = await draw(sceneOf(items, moving(0)), settings, views);
  const twin = await draw(sceneOf([...items, ...items], moving(0, items.length)), settings, views);
  views.forEach((_, i) =>
    assert.equal(differing(own.pictures[i], twin.pictures[i]), 0, `${JSON.stringify(settings)}, view ${i}`)
  );
  return { own, twin };
}

Deno.test("a cluster holds the triangles that the rays' hierarchy has in its range, within its box", () => {
  const pile = flatten(sceneOf(Array.from({ length: 100 }, () => [CUBE, [0, 0, 0]])));
  for (const mesh of [sphere(90), flatten(sceneOf(blocks(17, () => CUBE))), pile]) {
    const clusters = finish(clusteringOf(mesh));
    const { order } = finish(buildMeshBvh(mesh, 2));
    assert.equal(sum(clusters.list, "triangleCount"), mesh.indices.length / 3);
    clusters.list.forEach(({ firstTriangle, triangleCount, box }, i) => {
      assert.ok(triangleCount <= CLUSTER_TRIANGLES);
      for (const triangle of order.subarray(firstTriangle, firstTriangle + triangleCount)) {
        assert.equal(clusters.of[triangle], i);
        const corner = mesh.positions.subarray(3 * mesh.indices[3 * triangle + 2]);
        assert.ok([0, 1, 2].every((axis) => corner[axis] >= box.min[axis] && corner[axis] <= box.max[axis]));
      }
    });
  }
});

Deno.test("a level of a few large meshes is culled by clusters, in draws that do not grow with them", async () => {
  for (const fit of FITS) {
    const { own, twin } = await drawBesideTwin(level(60), { fit, shadowDistance: 30 });
    assert.ok(sum(own.stats, "triangles") < sum(twin.stats, "triangles") / 2 / 3, fit);
    assert.ok(own.cameraDraws < 25 && own.stats.every(({ draws }) => draws <= 9), fit);
  }
  const { stats } = await draw(sceneOf(level(60).slice(0, 2)), { cull: "off", instancing: "off" }, [viewFrom()]);
  assert.ok(stats.every(({ draws, triangles }) => draws <= 2 && triangles === 12 * 60 * 60));
});

Deno.test("a mesh in clusters that reaches far toward the sun is also drawn in front of the maps", async () => {
  const far = Array.from({ length: 4 }, (_, i) => [sphere(40), [-6e4 + 3 * i, 7e4, -4e4 + i]]);
  const items = [ground(), [flatten(sceneOf([...blocks(20, () => CUBE), ...far])), [0, 0, 0]]];
  const view = viewFrom({ eye: [0.3, 4, 4], fov: 20 });
  for (const fit of FITS) await drawBesideTwin(items, { fit, cascades: 1, shadowDistance: 9 }, [view]);
});

Deno.test("exact matches the reference on a level in clusters, with cut-outs and without", async () => {
  for (const items of [level(30), level(30).slice(0, 2)]) {
    const scene = sceneOf(items);
    const size = [288, 192];
    const truth = await truthOf(scene, viewFrom(), 0, size);
    for (const fit of FITS) {
      using renderer = await rendererOf(scene, { filter: "exact", fit, mapSize: 128 }, size);
      assert.equal(differing((await renderer.mask(viewFrom())).visibility, truth.visibility), 0, fit);
      if (items.length === 2 || fit !== "samples") continue;
      assert.ok(await renderer.tracedShare("traversed") < await renderer.tracedShare() / 5, "the bins are in use");
    }
  }
});

Deno.test("a camera inside a double-sided solid sees all its clusters from within", async () => {
  const room = { ...sphere(100), material: { color: [1, 0, 0, 1], doubleSided: true } };
  const { own } = await drawBesideTwin([[room, [0, 0, 0], [30, 30, 30]]], {});
  assert.ok(own.pictures[0].every((value, i) => i % 4 !== 2 || value < 100), "no sky shows");
});

Deno.test("many different meshes share a few draws, whether they stand, move, or lie far in front of the maps", async () => {
  const far = Array.from({ length: 20 }, (_, i) => [cube(), [-6e4 + i - 9, 7e4, -4e4 + i % 3]]);
  const leaves = Array.from({ length: 30 }, (_, i) => [{ ...LEAF }, placeOf(i, 6).with(1, 3 + i / 99)]);
  const items = [[cube(), [0, 0, 0]], ground(), ...blocks(20, () => cube()), ...leaves];
  const views = [0, 1, 1, 2].map((time) => viewFrom({}, undefined, time));
  const cases = [
    ...FITS.flatMap((fit) => [[items, { fit }], [[...items, ...far], { fit, shadowDistance: 40 }]]),
    [items, { filter: "exact" }],
    [items, { storage: "packed-rgba8", casterFaces: "back" }],
    [items, { fit: "stable", cache: "still" }],
    [[...items, ...far], { filter: "pcss", sunAngle: 0.01, shadowDistance: 40 }],
  ];
  for (const [list, settings] of cases) {
    const { own, twin } = await drawBesideTwin(list, settings, views, (time) => placeAt([time, 2.5, 6]));
    assert.notEqual(differing(own.pictures[0], own.pictures[1]), 0);
    assert.ok(own.cameraDraws < twin.cameraDraws / 4, JSON.stringify(settings));
  }
  const [merged, apart] = [
    await draw(sceneOf(items), { cull: "off" }, [views[0]]),
    await draw(sceneOf(items), { cull: "off", instancing: "off" }, [views[0]]),
  ];
  assert.deepEqual([merged.stats[0].draws, apart.stats[0].draws], [3, items.length - 1]);
  assert.equal(differing(merged.pictures[0], apart.pictures[0]), 0);
});

Deno.test("casters that hold no texel's centre are not drawn, and the image is the same", async () => {
  const grit = Array.from(
    { length: 900 },
    (_, i) => [CUBE, [i % 30 / 3 - 5, 0.5, Math.floor(i / 30) / 3 - 3], [0.08, 0.08, 0.08], i],
  );
  const scene = sceneOf([ground(), ...grit]);
  for (const filter of ["hard", "exact"]) {
    const settings = { filter, cascades: 1, mapSize: 128 };
    const [culled, all] = [
      await draw(scene, settings, [viewFrom()]),
      await draw(scene, { ...settings, cull: "off" }, [viewFrom()]),
    ];
    const share = sum(culled.stats, "triangles") / sum(all.stats, "triangles");
    assert.ok(share > 0 && share < 0.4, `${share}`);
    assert.equal(differing(culled.pictures[0], all.pictures[0]), 0);
  }
});
