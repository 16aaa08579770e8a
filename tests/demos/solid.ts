import { enclosureOf } from "../../src/geometry/enclosure.ts";

export function isSolid(mesh) {
  const { runs: [{ solid }], indices } = enclosureOf(mesh);
  return solid > 0 && solid === indices.length;
}
