// What the snippets of several engines have in common.

import type { Vec3 } from "../../cascades/vector.ts";
import type { Geometry } from "../../geometry/mesh.ts";
import type { Staging } from "../engine.ts";

/** The names of the materials that are on nothing but what casts no shadow. */
function nonCastersOf({ meshes }: Geometry): string[] {
  const users = Map.groupBy(meshes, ({ material }) => material?.name ?? "");
  return [...users].flatMap(([name, own]) => name && own.every(({ casts }) => casts === false) ? [name] : []);
}

export const stagingOf = (geometry: Geometry, sun: Vec3): Staging => ({ sun, nonCasters: nonCastersOf(geometry) });

/** A JavaScript expression that says whether the material named by the expression `name` casts shadows. */
export function castsExpression({ nonCasters }: Staging, name: string): string {
  // A name must not be able to end the script element that it is pasted into.
  const list = nonCasters.map((each) => JSON.stringify(each).replace(/[<\p{Cc}\p{Cf}]/gu, escaped)).join(", ");
  return list ? `![${list}].includes(${name})` : "true";
}

const escaped = (character: string): string => `\\u{${character.codePointAt(0)!.toString(16)}}`;
