import assert from "node:assert/strict";
import { WHITE_TEXTURE } from "../../src/geometry/mesh.ts";
import { loadScene } from "../../src/load/load.ts";
import { assignRoles } from "../../src/scene/roles/roles.ts";
import { viewOf } from "../../src/views/views.ts";
import { assertClose, build, read, refuses, translationOf, turn } from "../gltf/builder.ts";
import { BOXES, CUBE, cube, ground, sceneOf, square } from "../support/scenes.ts";
import { traceOnCpu } from "../support/tracer.ts";

const UNLIT = { name: "Blue", color: [0.3, 0.5, 0.9, 1], unlit: true };
const inverted = (mesh) => ({ ...mesh, indices: mesh.indices.toReversed() });

/** A sphere of radius 1 that faces inward, or with `rows` 4 its top half. */
function dome(material, rows = 8) {
  const positions = [];
  const indices = [];
  for (let i = 0; i < 17 * (rows + 1); i++) {
    const [down, round] = [Math.floor(i / 17), i % 17].map((step) => step * Math.PI / 8);
    positions.push(Math.sin(down) * Math.cos(round), Math.cos(down), Math.sin(down) * Math.sin(round));
    if (i % 17 < 16 && i < 17 * rows) indices.push(i, i + 17, i + 1, i + 1, i + 17, i + 18);
  }
  return { positions: Float32Array.from(positions), indices: Uint32Array.from(indices), material };
}

/** The faces of an inward-facing cube, each a mesh. */
const faces = (material) =>
  [0, 1, 2, 3, 4, 5].map((i) => ({ ...cube(material), indices: CUBE.indices.slice(6 * i, 6 * i + 6).reverse() }));

/** For each instance: whether it casts and whether it receives. */
const rolesOf = ({ meshes, instanceMeshes }) =>
  [...instanceMeshes].map((i) => (meshes[i].casts === false ? "-" : "c") + (meshes[i].receives === false ? "-" : "r"));

function recognise(items, options = {}) {
  const notes = [];
  return { roles: rolesOf(assignRoles(sceneOf(items), options, (note) => notes.push(note), {}).scene), notes };
}

const YARD = [ground(), ...BOXES];
const everywhere = (size) => [[0, 0, 0], [size, size, size]];

Deno.test("a sky neither casts nor receives, whatever its shape, and gives one note", () => {
  const skies = {
    sphere: [[dome(UNLIT), ...everywhere(500)]],
    lit: [[dome(), ...everywhere(500)]],
    close: [[dome(UNLIT), ...everywhere(70)]],
    "down to the ground's edge": [[dome(UNLIT, 4), ...everywhere(40)]],
    "two-sided and facing out": [[inverted(dome({ ...UNLIT, doubleSided: true })), ...everywhere(500)]],
    "cut by the ground's corners": [[dome(UNLIT), ...everywhere(45)]],
    box: [[inverted(cube(UNLIT)), [0, -300, 0], [600, 600, 600]]],
    "six faces": faces(UNLIT).map((face) => [face, [0, -300, 0], [600, 600, 600]]),
    layers: [[dome(UNLIT), ...everywhere(9000)], [dome(UNLIT, 4), ...everywhere(400)]],
  };
  for (const [name, sky] of Object.entries(skies)) {
    const { roles, notes } = recognise([...YARD, ...sky]);
    assert.deepEqual(roles, [...YARD.map(() => "cr"), ...sky.map(() => "--")], name);
    assert.match(notes.join("\n"), /^.*taken for a sky.*$/);
  }
  const items = [...YARD, ...skies.sphere];
  assert.match(recognise(items).notes[0], /--keep-caster Blue\.$/);
  assert.deepEqual(recognise(items, { keepCaster: ["Blue"] }), { roles: items.map(() => "cr"), notes: [] });
});

/** One mesh of several, each of which is a mesh, an offset and a scale. */
function joined(material, ...parts) {
  const [positions, indices] = [[], []];
  for (const [mesh, offset, scale] of parts) {
    indices.push(...mesh.indices.map((i) => i + positions.length / 3));
    positions.push(...mesh.positions.map((at, i) => at * scale[i % 3] + offset[i % 3]));
  }
  return { name: "World", positions: Float32Array.from(positions), indices: Uint32Array.from(indices), material };
}

Deno.test("a sky that is one mesh with its ground is parted from it, and shadows fall on that ground", () => {
  const floor = [square(), ...everywhere(400)];
  const crate = [CUBE, [0, 0, 0], [2, 2, 2]];
  const skyBox = [inverted(CUBE), ...everywhere(400)];
  const worlds = {
    "unlit dome": [[joined(UNLIT, [dome(undefined, 4), ...everywhere(200)], floor), [0, 0, 0]], crate],
    "lit sphere": [[joined(undefined, [dome(), ...everywhere(200)], floor), [0, 0, 0]], crate],
    "unlit box": [[joined(UNLIT, skyBox), [0, 0, 0]], crate],
    "the whole level": [[joined(undefined, [dome(), ...everywhere(200)], floor, crate), [0, 0, 0]]],
  };
  // From above, 8 m square. A sun at 45° gives the crate a shadow of 4 m², which is 16 pixels.
  const view = { eye: [0, 9, 0], target: [0, 0, 0], ortho: 8, near: 0.1, sun: [1, -1, 0] };
  const shadowIn = (items, options = {}) => {
    const { scene } = assignRoles(sceneOf(items), options, undefined, {});
    const { scored, visibility } = traceOnCpu(scene, viewOf(scene, view), [16, 16]);
    return scored.filter((isScored, i) => isScored && !visibility[i]).length;
  };
  for (const [name, items] of Object.entries(worlds)) {
    assert.equal(shadowIn(items), 16, name);
    assert.match(recognise(items).notes.join("\n"), /^.*taken for a sky.*ground that is joined.*--keep-caster \w+\.$/);
  }
  assert.equal(shadowIn(worlds["lit sphere"], { keepCaster: ["World"] }), 256);
  // A plain box could be a hall, until the user says that the sun shines through it.
  const plain = [[joined(undefined, skyBox), [0, 0, 0]], crate];
  assert.deepEqual([shadowIn(plain), shadowIn(plain, { skipCaster: ["World"] })], [256, 16]);
  assert.deepEqual(recognise(plain, { skipCaster: ["World"] }).roles, ["-r", "cr", "--"]);
});

Deno.test("a level whose light is baked is shaded, but its sky is not, and nor is a sign in a lit level", () => {
  const glowing = {
    color: [0, 0, 0, 1],
    emissive: [0.6, 1, 1.8].map((share) => share * 2),
    emissiveTexture: WHITE_TEXTURE,
  };
  const materialsOf = (items, options = {}) => {
    const { meshes, instanceMeshes } = assignRoles(sceneOf(items), options, undefined, {}).scene;
    return [...instanceMeshes].map((i) => meshes[i].material);
  };
  const level = (material) => [[square(material), ...everywhere(40)], [cube(material), [0, 0, 0]], [CUBE, [3, 0, 0]]];
  const sky = [dome(UNLIT), ...everywhere(500)];
  assert.deepEqual(materialsOf([...level(UNLIT), sky]).map((material) => !!material?.unlit), [
    false,
    false,
    false,
    true,
  ]);
  const [{ color, texture, emissive }] = materialsOf(level(glowing));
  assertClose(color, [1 / 3, 5 / 9, 1, 1]);
  assert.deepEqual([texture, emissive], [WHITE_TEXTURE, undefined]);
  for (const material of [UNLIT, glowing]) assert.match(recognise(level(material)).notes.join(), /baked light/);
  assert.equal(materialsOf(level(UNLIT), { skipReceiver: ["Blue"] })[0], UNLIT);

  const signed = [...YARD, [cube(UNLIT), [9, 0, 9]]];
  assert.deepEqual([materialsOf(signed).at(-1), recognise(signed).notes], [UNLIT, []]);
});

Deno.test("colliders are named in a --hide that removes them and nothing else", async () => {
  const colliders = [
    "a-colonly",
    "b-colonly.001",
    "c-colonly.002",
    "d_convcolonly",
    "UCX_Wall_00",
    "UCX_Wall_01",
    "RampCollider",
    "Rock collision",
  ];
  const others = ["Wall", "Floor-col", "Colonly", "Column", "Hadron collider tunnel", "LUCX_"];
  const level = build((b) =>
    [...colliders, ...others].forEach((name, x) => b.shape({}, { name, translation: [x, 0, 0] }))
  );
  const { notes, instanceMeshes } = await read(level);
  assert.equal(instanceMeshes.length, colliders.length + others.length);
  assert.match(notes.join("\n"), /^.*8 surfaces are named as engines name colliders.*$/);
  const hide = [...notes[0].matchAll(/--hide (?:'([^']+)'|(\S+?)(?= |\.$))/g)].map(([, quoted, bare]) =>
    quoted ?? bare
  );
  const left = await read(level, { hide });
  const places = [...left.instanceMeshes.keys()].map((i) => translationOf(left.transforms, i)[0]);
  assert.deepEqual([places, left.notes], [others.map((_, i) => colliders.length + i), []]);
});

Deno.test("hills round a level are no part of its sky", () => {
  const bowl = [dome(undefined, 4), [0, 30, 0], [90, -30.5, 90]];
  for (const material of [UNLIT, undefined]) {
    const { roles } = recognise([...BOXES, bowl, [dome(material), ...everywhere(material ? 200 : 260)]]);
    assert.deepEqual(roles.slice(-2), ["cr", "--"]);
  }
});

Deno.test("a room of inward-facing walls still casts", () => {
  const crate = [CUBE, [1, 0, 0], [0.5, 0.5, 0.5]];
  const hall = [[0, 0, 0], [40, 12, 40]];
  const rooms = {
    "with a crate": [[inverted(CUBE), [0, 0, 0], [8, 3, 8]], crate],
    "a hall with a crate": [[inverted(CUBE), ...hall], crate],
    "with baked light": [[inverted(cube(UNLIT)), [0, 0, 0], [8, 3, 8]], crate],
    "in six parts": [...faces().map((face) => [face, ...hall]), crate],
    "on open ground": [ground(), [inverted(CUBE), [0, 0.01, 0], [8, 3, 8]], crate],
    "with a hanging lamp": [[inverted(CUBE), [0, 0, 0], [4, 4, 4]], [CUBE, [0, 1.8, 0], [0.4, 0.4, 0.4]]],
    "inside thick walls": [[inverted(CUBE), [0, 0.1, 0], [8, 3, 8]], [CUBE, [0, 0, 0], [8.2, 3.2, 8.2]], crate],
    "carpeted": [[inverted(CUBE), [0, 0, 0], [8, 3, 8]], [square(), [0, 0.01, 0], [8, 1, 8]], crate],
    "domed": [[dome(undefined, 4), ...everywhere(40)], ...YARD],
    "round a hidden part": [[CUBE, [0, -50, 0], [100, 100, 100]], crate],
  };
  for (const [name, items] of Object.entries(rooms)) {
    const { roles, notes } = recognise(items);
    assert.deepEqual([roles, notes.filter((note) => !/baked/.test(note))], [items.map(() => "cr"), []], name);
  }
});

Deno.test("an outline shell neither casts nor receives, even if a room is made of the same mesh", () => {
  const hull = inverted(cube({ name: "it's ink", color: [0, 0, 0, 1] }));
  const items = [ground(), [CUBE, [0, 0, 0]], [hull, [0, -0.03, 0], [1.06, 1.06, 1.06]], [hull, [9, 0, 0], [6, 3, 6]]];
  const { roles, notes } = recognise(items);
  assert.deepEqual(roles, ["cr", "cr", "--", "cr"]);
  assert.match(notes.join("\n"), /^.*taken for an outline.*--keep-caster 'it'\\''s ink'\.$/);
});

Deno.test("a sky is no part of what the overview takes in", () => {
  const withSky = assignRoles(sceneOf([...YARD, [dome(UNLIT), ...everywhere(500)]]), {}, undefined, {}).scene;
  assert.deepEqual(viewOf(withSky, { camera: "overview" }), viewOf(sceneOf(YARD), { camera: "overview" }));
});

/** Three instances of one mesh, the first two under a parent, and a moving one of another. */
const garden = () =>
  build((b) => {
    const mesh = b.mesh({ material: b.add("materials", { name: "Bark" }) });
    b.json.meshes[mesh].name = "Tree (old)";
    const children = ["Oak.001", "Oak.002"].map((name) => b.add("nodes", { name, mesh }));
    b.add("nodes", { name: "Props/Grove", children });
    b.add("nodes", { name: "Elm [x]", mesh });
    b.animate(b.shape(), "translation", [0, 1], [0, 0, 0, 7, 0, 0]);
  });

Deno.test("a glob picks by node, ancestor, mesh or material, and variants share their arrays", async () => {
  const cases = {
    "Oak.001": "-ccc",
    "Oak.*": "--cc",
    "Oak.00[2-9]": "c-cc",
    "{Elm*,Oak.??2}": "c--c",
    "*Grove": "--cc",
    "Elm [x]": "cc-c",
    "Tree (*": "---c",
    "Bark": "---c",
    "node-4": "ccc-",
  };
  for (const [glob, expected] of Object.entries(cases)) {
    assert.equal(
      rolesOf(await read(garden(), { skipCaster: [glob] })).map(([casts]) => casts).join(""),
      expected,
      glob,
    );
  }
  const scene = await read(garden(), { skipCaster: ["*"], keepCaster: ["Oak*"], skipReceiver: ["Oak.002"] });
  assert.deepEqual(rolesOf(scene), ["cr", "c-", "-r", "-r"]);
  assert.ok(scene.meshes[0].positions === scene.meshes[1].positions);
});

Deno.test("what is hidden is gone, and what moves still does", async () => {
  const { instanceMeshes, motion } = await read(garden(), { hide: ["Oak*"] });
  assert.deepEqual([instanceMeshes.length, [...motion.instances], translationOf(motion.transformsAt(1))], [2, [1], [
    7,
    0,
    0,
  ]]);
  assert.equal((await read(garden(), { hide: ["node-4"] })).motion, undefined);
  await refuses(garden(), /--hide picks everything/, { hide: ["*"] });
});

Deno.test("a name that matches nothing is an error that lists the nearest", async () => {
  await refuses(garden(), /--skip-receiver "oak" matches no.*nearest names are "Oak.001", "Oak.002"/, {
    skipReceiver: ["oak"],
  });
  await refuses(garden(), /--keep-caster "Brak".*nearest names are "Bark"/, { keepCaster: ["Bark", "Brak"] });
});

Deno.test("names pick from built-in scenes too", async () => {
  const whole = await loadScene("yard");
  const { name } = whole.meshes[1];
  const picked = whole.instanceMeshes.filter((mesh) => whole.meshes[mesh].name === name).length;
  assert.equal((await loadScene("yard", { hide: [name] })).instanceMeshes.length, whole.instanceMeshes.length - picked);
});

Deno.test("a file with Z up is turned with its camera, its sun and its motion", async () => {
  const model = build((b) => {
    b.animate(b.shape(), "translation", [0, 1], [1, 2, 3, 1, 2, 9]);
    b.add("cameras", { type: "perspective", perspective: { yfov: 1, znear: 1 } });
    b.add("nodes", { camera: 0, translation: [0, -5, 2], rotation: turn("x", 90) });
    b.json.extensions = { KHR_lights_punctual: { lights: [{ type: "directional" }] } };
    b.add("nodes", { extensions: { KHR_lights_punctual: { light: 0 } } });
  });
  const { transforms, motion, cameras, sunAt } = await read(model, { up: "z" });
  const { eye, target, up } = cameras[0].at(0);
  assert.deepEqual([translationOf(transforms), translationOf(motion.transformsAt(1))], [[1, 3, -2], [1, 9, -2]]);
  assertClose([...eye, ...target, ...up, ...sunAt(0)], [0, 2, 5, 0, 2, 4, 0, 1, 0, 0, -1, 0]);
  await assert.rejects(loadScene("yard", { up: "x" }), /--up x is not an up axis/);
});
