// Meshes that an engine would take for colliders by their names, and so would never draw.
import { counted, quoted, type Warn } from "../wording.ts";
import { asFlags, globOf, matcherOf, type Names } from "./names.ts";

/**
 * Each engine's convention, as a pattern whose groups are the text before its mark, the mark and the text after it.
 * Godot's `-col` and `-convcol` are not among them, since it draws those meshes too.
 */
const CONVENTIONS = [
  // Godot's import hints, which also leave out navigation meshes and occluders. Blender may add a number.
  /^(.*)([-_$](?:colonly|convcolonly|navmesh|occonly|noimp))([._]?\d*)$/is,
  // Unreal's prefixes for convex, box, capsule and sphere collision.
  /^()(U(?:CX|BX|CP|SP)_)(.*)$/s,
  // The plain words, as a whole word or the last in camel case.
  /^(|.*[^a-z])(colliders?|collisions?(?:_?mesh)?)([\W_\d]*)$/is,
  /^(.*[a-z])(Collider|Collision(?:Mesh)?)([\W_\d]*)$/s,
  /^()(collider|collision)([-_ .].*)$/is,
];

/** A glob for every name that has the same mark as `name`, or undefined if it has none. */
function globFor(name: string): string | undefined {
  for (const convention of CONVENTIONS) {
    const [, before, mark, after] = convention.exec(name) ?? [];
    if (mark) return `${before && "*"}${mark}${after && "*"}`;
  }
}

/** Names the colliders among `drawn`. They are not left out unasked, because a name is only a hint. */
export function noteColliders(names: Names, drawn: readonly number[], warn: Warn): void {
  const suspects = names.all(drawn).filter(globFor);
  if (suspects.length === 0) return;
  const pickedBy = (globs: string[]) => names.pickedBy("hide", globs).intersection(new Set(drawn));
  const byMark = Map.groupBy(suspects, (name) => globFor(name)!);
  const innocent = names.all(drawn).filter((name) => !globFor(name));
  // A glob that would also pick something else gives way to the names themselves.
  const globs = [...byMark].flatMap(([glob, own]) =>
    own.length > 1 && !innocent.some(matcherOf(glob)) ? [glob] : own.map(globOf)
  );
  const found = pickedBy(globs);
  if (found.size === drawn.length) return;
  const [is, casts, it] = found.size > 1 ? ["are", "cast shadows", "them"] : ["is", "casts a shadow", "it"];
  warn(
    `${counted(found.size, "surface")} ${is} named as engines name colliders (${quoted(suspects[0])}), but ${is} ` +
      `drawn and ${casts}. To leave ${it} out, give ${asFlags("hide", globs)}.`,
  );
}
