import { enclosureOf } from "../../src/geometry/enclosure.ts";

export function isSolid(mesh) {
  const { ranges: [{ solid }], indices } = enclosureOf(mesh);
  return solid > 0 && solid === indices.length;
}
