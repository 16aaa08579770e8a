// A camera path as a person types it. docs/scenes.md gives the format.
import { z } from "zod";
import { length, subtract, type Vec3 } from "../cascades/vector.ts";
import { InputError } from "../errors.ts";
import { MAX_MAGNITUDE } from "../scene/limits.ts";
import type { Scene } from "../scene/scene.ts";
import { quoted } from "../scene/wording.ts";
import { suggest } from "../suggest.ts";
import { cameraThrough, type Key } from "./path.ts";

/** A camera that goes straight from each key to the next. */
export interface CameraPath {
  /** A key with no `time` comes one second after the last, and one with no `target` or `fov` keeps the last's. */
  keys: readonly { time?: number; eye: Vec3; target?: Vec3; fov?: number }[];
  /** The vertical field of view in degrees. Defaults to 60. */
  fov?: number;
  /** Defaults to a hundredth of the least distance from an eye to its target. */
  near?: number;
  /** Defaults to none. */
  far?: number;
  /** The way the light travels. Defaults to the scene's own. */
  sun?: Vec3;
}

const DEFAULT_FOV = 60;
const NEAR_SHARE = 0.01;
const EXAMPLE = `Write it like {"keys": [{"time": 0, "eye": [0, 2, 9], "target": [0, 1, 0]}, …]}.`;

/** A number may be in quotes, and a vector may be written as in a flag. */
const unquoted = (value: unknown): unknown => typeof value === "string" && value.trim() ? Number(value) : value;
const listed = (value: unknown): unknown => typeof value === "string" ? value.split(",") : value;

const number = (error: string, test: (value: number) => boolean) =>
  z.preprocess(unquoted, z.custom<number>((value) => typeof value === "number" && test(value), { error }));
const coordinate = number("a number", (value) => Math.abs(value) <= MAX_MAGNITUDE);
const vector = z.preprocess(listed, z.tuple([coordinate, coordinate, coordinate], { error: "three numbers" }));
const fov = number("an angle between 0 and 180 degrees", (value) => value > 0 && value < 180).nullish();
const time = number("0 seconds or more", (value) => value >= 0 && value <= MAX_MAGNITUDE).nullish();
const distance = number("a distance above 0", (value) => value > 0).nullish();

const KEY = z.strictObject({ time, eye: vector, target: vector.nullish(), fov }, { error: "a key" });
const PATH = z.strictObject({
  keys: z.array(KEY, { error: "a list of keys" }).min(1, "one key or more"),
  fov,
  near: distance,
  far: z.preprocess((value) => value === "inf" ? null : value, distance).optional(),
  sun: vector.refine((sun) => length(sun) > 0, "a direction").nullish(),
}, { error: "a camera path" });

function problemOf(issue: z.core.$ZodIssue, json: unknown): string {
  const place = z.core.toDotPath(issue.path) || "it";
  if (issue.code === "unrecognized_keys") {
    const known = Object.keys((issue.path.length > 0 ? KEY : PATH).shape);
    return `${place} has the unknown property ${quoted(issue.keys[0])}. ${suggest(issue.keys[0], known)}`;
  }
  const value = issue.path.reduce((at, key) => (listed(at) as Record<PropertyKey, unknown>)?.[key], json);
  const found = value === undefined ? "missing" : JSON.stringify(value).slice(0, 60);
  return `${place} is ${found}, but needs to be ${issue.message}. ${EXAMPLE}`;
}

/** The scene with `given` as its first camera, named `path`. `source` names it in errors. */
export function withPath(scene: Scene, given: unknown, source: string): Scene {
  const refusal = (problem: string) => new InputError(`Cannot follow ${source}: ${problem}`);
  const json = Array.isArray(given) ? { keys: given } : given;
  const { data: path, error } = PATH.safeParse(json);
  if (!path) {
    throw refusal(problemOf(error.issues.find(({ code }) => code === "unrecognized_keys") ?? error.issues[0], json));
  }

  const keys: Key[] = [];
  let closest = Infinity;
  for (const [i, key] of path.keys.entries()) {
    const last = keys.at(-1);
    const target = key.target ?? last?.target;
    const time = key.time ?? (last ? last.time + 1 : 0);
    if (!target) throw refusal(`keys[0] has no target. ${EXAMPLE}`);
    if (last && time <= last.time) {
      throw refusal(`keys[${i}].time is ${time}, after ${last.time}. Make the times rise.`);
    }
    closest = Math.min(closest, length(subtract(target, key.eye)));
    if (closest === 0) throw refusal(`keys[${i}] has its eye at its target, ${target}. Move one of them.`);
    keys.push({ time, eye: key.eye, target, fov: key.fov ?? last?.fov ?? path.fov ?? DEFAULT_FOV });
  }
  const far = path.far ?? Infinity;
  const near = path.near ?? NEAR_SHARE * Math.min(closest, far);
  if (near >= far) throw refusal(`near is ${near} and far is ${far}. Make near the smaller.`);
  const others = scene.cameras?.filter(({ name }) => name !== "path") ?? [];
  const { sun } = path;
  return { ...scene, cameras: [cameraThrough("path", keys, { near, far }), ...others], ...sun && { sunAt: () => sun } };
}
