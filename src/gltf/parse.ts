// From any JSON to a `Gltf`: the version, the required extensions, then the shape.
import { z } from "zod";
import { InputError } from "../errors.ts";
import { checkLimit } from "../scene/limits.ts";
import { quoted, someOf } from "../scene/wording.ts";
import { wrongVersion } from "./container.ts";
import { isMendable, Mender, valueAt } from "./mend.ts";
import type { Notes } from "./notes.ts";
import { invalid, labelOf } from "./problems.ts";
import { type Gltf, gltfSchema } from "./schema.ts";

const GEOMETRY_EXTENSIONS: readonly unknown[] = [
  "EXT_mesh_gpu_instancing",
  "EXT_meshopt_compression",
  "KHR_draco_mesh_compression",
  "KHR_mesh_quantization",
  "KHR_meshopt_compression",
  "KHR_node_visibility",
];

/** Extensions whose names show that they leave the triangles alone. Any other is taken to change them. */
const NOT_GEOMETRY = new RegExp(`_(${
  [
    "materials?|textures?|images?|lights?|lightmaps?|techniques?|environment|animation|audio|sound|video",
    "physics|implicit_shapes|colliders?|collision|rigid_bodies|interactivity|selectability|hoverability",
    "xmp|metadata|features",
  ].join("|")
})(_|$)`);

/** Taking out a value may show that what held it is flawed too, but only as far up as the schema nests. */
const MENDING_ROUNDS = 8;
/** A file with more flaws than this is not a level with a slip in it, and mending it would take long. */
const MOST_FLAWS = 100_000;

function listAt(json: unknown, ...path: string[]): unknown[] {
  const value = valueAt(json, ...path);
  return Array.isArray(value) ? value : [];
}

function describe(value: unknown): string {
  if (value === undefined) return "missing";
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return value !== null && typeof value === "object" ? "an object" : String(value);
}

function checkVersion(json: unknown): void {
  const version = valueAt(json, "asset", "version");
  if (typeof version !== "string" && typeof version !== "number" || !/^\d[\d.]{0,9}$/.test(`${version}`)) {
    throw new InputError(`it is JSON but not glTF: asset.version is ${describe(version)}. Give a .gltf or .glb file.`);
  }
  if (parseInt(`${version}`) !== 2) throw wrongVersion(`${version}`);
}

function checkRequiredExtensions(json: unknown): void {
  const surfaces = ["materials", "textures", "images", "samplers"].flatMap((list) => listAt(json, list));
  const onSurfaces = new Set(surfaces.flatMap((entry) => Object.keys(valueAt(entry, "extensions") ?? {})));
  const unsupported = listAt(json, "extensionsRequired").filter((name) =>
    !GEOMETRY_EXTENSIONS.includes(name) &&
    !(typeof name === "string" && (NOT_GEOMETRY.test(name) || onSurfaces.has(name)))
  );
  if (unsupported.length === 0) return;
  throw new InputError(
    `it requires the extension ${someOf(unsupported.map(describe))}, which is not supported. Export it without that.`,
  );
}

function problemOf(json: unknown, { path, message }: z.core.$ZodIssue): string {
  const rule = message.replace(/^[A-Z][a-z ]+: /, "").replace(/, received .*/, "");
  const name = path.length > 2 && valueAt(json, path[0], path[1], "name");
  const owner = typeof name === "string" && name ? `, in ${labelOf(String(path[0]), Number(path[1]), name)}` : "";
  return `${z.core.toDotPath(path).slice(0, 200)} is ${describe(valueAt(json, ...path))} (${rule})${owner}`;
}

/** Changes `json` where it has to mend it. */
export function parseGltf(json: unknown, notes: Notes): Gltf {
  checkVersion(json);
  checkRequiredExtensions(json);
  checkLimit("nodes", listAt(json, "nodes").length, "it");
  const lengthOf = (list: string): number =>
    (list === "lights" ? listAt(json, "extensions", "KHR_lights_punctual", list) : listAt(json, list)).length;
  const schema = gltfSchema(lengthOf);
  for (let round = 0;; round++) {
    const result = schema.safeParse(json);
    if (result.success) return result.data;
    const { issues } = result.error;
    const fatal = round === MENDING_ROUNDS || issues.length > MOST_FLAWS
      ? issues[0]
      : issues.find(({ path }) => !isMendable(path));
    if (fatal) throw invalid(problemOf(json, fatal));
    const mender = new Mender(json);
    const noted = new Set<string>();
    for (const issue of issues) {
      const kind = mender.plan(issue.path);
      // A list of numbers is one flaw, however many of them are bad.
      const property = issue.path.join().replace(/,\d+$/, issue.path.length > 2 ? "" : "$&");
      if (round === 0 && !noted.has(property)) notes.flaw(kind, problemOf(json, issue));
      noted.add(property);
    }
    mender.apply();
  }
}
