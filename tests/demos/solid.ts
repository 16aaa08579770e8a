import { enclosureOf } from "../../src/geometry/enclosure.ts";
import { finish } from "../../src/geometry/steps.ts";

export function isSolid(mesh) {
  const { ranges: [{ solid }], indices } = finish(enclosureOf(mesh));
  return solid > 0 && solid === indices.length;
}
