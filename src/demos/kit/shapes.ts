// Closed, outward-facing solids. Each is a skin over a series of rings.
import { addScaled, cross, normalize, subtract, type Vec3 } from "../../cascades/vector.ts";

/** Triangles, counter-clockwise from outside. */
export interface Shape {
  points: readonly Vec3[];
  indices: readonly number[];
}

type Pair = readonly [number, number];

/** `item` of each whole number from 0 up to `count`. */
export const times = <T>(count: number, item: (i: number) => T): T[] =>
  Array.from({ length: count }, (_, i) => item(i));

/** `count` angles spaced evenly round a circle. */
export const angles = (count: number): number[] => times(count, (i) => 2 * Math.PI * i / count);

/** The point at `radius` from the Y axis, turned from +X by `angle` as a yaw turns it. */
export const around = (angle: number, radius: number, y: number): Vec3 => [
  radius * Math.cos(angle),
  y,
  -radius * Math.sin(angle),
];

/**
 * Joins convex rings that run counter-clockwise as seen from the next one. They are of one length, or a single
 * point. The ends are capped, or joined to each other in a `loop`.
 */
function loft(rings: readonly Vec3[][], loop = false): Shape {
  const sides = Math.max(...rings.map((ring) => ring.length));
  const last = rings.length - 1;
  const starts = [0];
  const indices: number[] = [];
  for (const ring of rings) starts.push(starts.at(-1)! + ring.length);
  const at = (ring: number, side: number) => starts[ring] + side % rings[ring].length;
  const face = (a: number, b: number, c: number) => a !== b && b !== c && c !== a && indices.push(a, b, c);
  for (let ring = 0; ring < (loop ? rings.length : last); ring++) {
    const next = (ring + 1) % rings.length;
    for (let side = 0; side < sides; side++) {
      face(at(ring, side), at(ring, side + 1), at(next, side + 1));
      face(at(ring, side), at(next, side + 1), at(next, side));
    }
  }
  for (let side = 1; !loop && side < sides - 1; side++) {
    face(at(0, 0), at(0, side + 1), at(0, side));
    face(at(last, 0), at(last, side), at(last, side + 1));
  }
  return { points: rings.flat(), indices };
}

/** A convex, counter-clockwise outline of x and y, drawn out from z = `back` to a greater z = `front`. */
export function prism(outline: readonly Pair[], back: number, front: number): Shape {
  return loft([back, front].map((z) => outline.map(([x, y]): Vec3 => [x, y, z])));
}

/** A box that stands on the middle of its underside. */
export function box([x, y, z]: Vec3, [width, height, depth]: Vec3): Shape {
  const left = x - width / 2;
  const right = x + width / 2;
  return prism([[left, y], [right, y], [right, y + height], [left, y + height]], z - depth / 2, z + depth / 2);
}

/** A profile of radius and height, listed from the bottom, turned about the Y axis. */
export function lathe(profile: readonly Pair[], sides: number): Shape {
  return loft(profile.map(([radius, y]) => angles(radius === 0 ? 1 : sides).map((angle) => around(angle, radius, y))));
}

export function sphere(radius: number, sides: number): Shape {
  const bands = Math.ceil(sides / 2);
  const latitudes = times(bands - 1, (i) => Math.PI * (i + 1) / bands);
  const profile = latitudes.map((angle): Pair => [radius * Math.sin(angle), -radius * Math.cos(angle)]);
  return lathe([[0, -radius], ...profile, [0, radius]], sides);
}

/** A ring round the Y axis, whose tube has the radius `thickness`. */
export function torus(radius: number, thickness: number, segments: number, sides: number): Shape {
  const ringAt = (angle: number) =>
    angles(sides).map((turn) => around(angle, radius + thickness * Math.sin(turn), thickness * Math.cos(turn)));
  return loft(angles(segments).map(ringAt), true);
}

/** A rod along a gently bending path. Its radius goes evenly from `radius` to `endRadius`. */
export function tube(path: readonly Vec3[], radius: number, sides = 4, endRadius = radius): Shape {
  const last = path.length - 1;
  const hint: Vec3 = Math.abs(normalize(subtract(path[last], path[0]))[1]) > 0.7 ? [1, 0, 0] : [0, 1, 0];
  return loft(path.map((centre, i) => {
    const along = normalize(subtract(path[Math.min(i + 1, last)], path[Math.max(i - 1, 0)]));
    const u = normalize(cross(hint, along));
    const v = cross(along, u);
    const r = radius + (endRadius - radius) * i / last;
    return angles(sides).map((angle) => addScaled(addScaled(centre, u, r * Math.cos(angle)), v, r * Math.sin(angle)));
  }));
}

/** The point `t` of the way along a line hung between two points, whose middle drops by `sag`. */
export function hanging(from: Vec3, to: Vec3, sag: number, t: number): Vec3 {
  return addScaled(addScaled(from, subtract(to, from), t), [0, -1, 0], 4 * sag * t * (1 - t));
}
