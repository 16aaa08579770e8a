import { mat4n } from "wgpu-matrix";
import type { Vec3 } from "../../cascades/vector.ts";
import { placeAt } from "../../geometry/transform.ts";

/** Where something stands. It is scaled, rolled about Z, pitched about X, yawed about Y and then moved. */
export interface Placing {
  at?: Vec3;
  size?: number | Vec3;
  yaw?: number;
  pitch?: number;
  roll?: number;
}

/** The twelve numbers of a placing's transform. */
export function transformOf({ at = [0, 0, 0], size = 1, yaw = 0, pitch = 0, roll = 0 }: Placing): number[] {
  const sizes: Vec3 = typeof size === "number" ? [size, size, size] : size;
  if (!pitch && !roll) return placeAt(at, sizes, yaw);
  const m = mat4n.translation([...at]);
  mat4n.rotateY(m, yaw, m);
  mat4n.rotateX(m, pitch, m);
  mat4n.rotateZ(m, roll, m);
  mat4n.scale(m, [...sizes], m);
  return [m[0], m[4], m[8], m[12], m[1], m[5], m[9], m[13], m[2], m[6], m[10], m[14]];
}

export function transformPoint(m: readonly number[], [x, y, z]: Vec3): Vec3 {
  const row = (i: number) => m[i] * x + m[i + 1] * y + m[i + 2] * z + m[i + 3];
  return [row(0), row(4), row(8)];
}
