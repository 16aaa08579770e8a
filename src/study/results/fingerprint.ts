import { createHash } from "node:crypto";
import type { Scene } from "../../scene/scene.ts";
import type { Shot } from "../../views/shots.ts";
import type { Size } from "../../views/views.ts";

/** What is smaller than this stands for zero, as sin π does, and has no digits that machines agree on. */
const NOISE = 1e-9;

/** Rounded to about five digits, since machines may disagree in the last bits of a sine. */
function coarse(values: Float32Array | Float64Array): Uint32Array {
  return new Uint32Array(Float32Array.from(values, (value) => Math.abs(value) < NOISE ? 0 : value).buffer)
    .map((bits) => bits + 0x80 >>> 8);
}

/** A hash of what a row's figures depend on besides its settings: the geometry, the views and the image's size. */
export function fingerprintOf(scene: Scene, shots: readonly Shot[], size: Size): string {
  const hash = createHash("sha256");
  for (const { positions, indices } of scene.meshes) hash.update(coarse(positions)).update(indices);
  // Only what differs from the defaults goes in, so that a plain scene keeps the fingerprint that it always had.
  scene.meshes.forEach(({ casts = true, receives = true, material }, i) => {
    const shaded = receives && !material?.unlit;
    if (!casts || !shaded) hash.update(`${i} ${casts} ${shaded}`);
  });
  const views = JSON.stringify(shots.map((shot) => shot(0)), (_, v) => typeof v === "number" ? v.toPrecision(6) : v);
  return hash.update(scene.instanceMeshes).update(coarse(scene.transforms)).update(views + size).digest("hex").slice(
    0,
    16,
  );
}
