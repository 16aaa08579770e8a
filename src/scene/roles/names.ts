// The names that an instance answers to: its node's and that node's ancestors', its mesh's and its material's.
import { InputError } from "../../errors.ts";
import type { Geometry } from "../../geometry/mesh.ts";
import { shellWord } from "../../shell.ts";
import { nearest } from "../../suggest.ts";
import { instancesWhere } from "../instances.ts";
import { counted, quoted } from "../wording.ts";

/** The nodes that a file's instances came from. A root's parent is -1. */
export interface NodeTree {
  names: readonly (string | undefined)[];
  parents: Int32Array;
  instanceNodes: Uint32Array;
}

/** A name that an instance answers to. */
export interface Handle {
  kind: "node" | "parent" | "mesh" | "material";
  name: string;
  /** What picks it in a flag. */
  glob: string;
  /** How many instances that picks. */
  picks: number;
}

/** Of an instance's ancestors, this many are offered. */
const NEAREST_PARENTS = 3;
const NEAREST_NAMES = 8;
const WILDCARDS: Readonly<Record<string, string>> = { "*": ".*", "?": "." };

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/**
 * Tests whole names against a glob with `*`, `?`, `[a-z]` and `{this,that}`. Libraries for globs are for paths, and
 * give meanings to the slashes, dots and round brackets that names hold. A name that is typed exactly always matches.
 */
export function matcherOf(glob: string): (name?: string) => boolean {
  const translate = (text: string): string =>
    text.replace(/\*+|\[[!^]?[\w.-]+\]|\{[^{}]*,[^{}]*\}|./gsu, (part) => {
      if (Object.hasOwn(WILDCARDS, part[0])) return WILDCARDS[part[0]];
      if (part.length > 2 && part[0] === "[") return part.replace("[!", "[^");
      return part.length > 2 ? `(?:${part.slice(1, -1).split(",").map(translate).join("|")})` : escaped(part);
    });
  let pattern: RegExp | undefined;
  try {
    pattern = new RegExp(`^${translate(glob.normalize())}$`, "su");
  } catch {
    // A range that runs backwards, as in "wall[9-2]", can only be meant as it stands.
  }
  return (name) => !!name && (name === glob || !!pattern?.test(name.normalize()));
}

/** `name` as a flag can hold it. Control characters, and the end of a long name, become wildcards. */
export function globOf(name: string): string {
  const short = name.length > 120 ? `${[...name].slice(0, 100).join("")}*` : name;
  const glob = short.toWellFormed().replace(/[\p{Cc}\ufffd]/gu, "?");
  // It no longer matches by being the name itself, so its own brackets must not be read as a glob's.
  return glob === name ? name : glob.replace(/[[{]/g, "?");
}

const MOST_FLAGS = 6;

/** A flag for each of the first few `globs`, ready to paste into a shell. */
export function asFlags(flag: string, globs: readonly string[]): string {
  const flags = globs.slice(0, MOST_FLAGS).map((glob) => `--${flag} ${shellWord(glob)}`);
  const more = globs.length - MOST_FLAGS;
  return flags.join(" ") + (more > 0 ? `, and likewise for ${counted(more, "more name")}` : "");
}

export class Names {
  constructor(private readonly geometry: Geometry, private readonly tree?: NodeTree) {}

  /** The instances that any of a flag's globs picks. Throws if one of them picks none. */
  pickedBy(flag: string, globs: string | readonly string[] = []): Set<number> {
    return new Set(
      [globs].flat().flatMap((glob) => {
        const picked = this.#matching(glob);
        if (picked.length > 0) return picked;
        const near = nearest(glob.replace(/[*?]/g, ""), this.all(), NEAREST_NAMES).map(quoted);
        const fix = near.length > 0 ? `The nearest names are ${near.join(", ")}.` : "Nothing in the scene has a name.";
        throw new InputError(`--${flag} ${quoted(glob)} matches no node, mesh or material that is drawn. ${fix}`);
      }),
    );
  }

  /** Few globs that between them pick all of `instances`, and as little else as may be. */
  globsFor(instances: ReadonlySet<number>): string[] {
    const { meshes, instanceMeshes } = this.geometry;
    const others = instancesWhere(this.geometry, (_, instance) => !instances.has(instance));
    const taken = new Set(this.all(others));
    const words = new Set<string>();
    for (const instance of instances) {
      const { material, name } = meshes[instanceMeshes[instance]];
      const node = this.tree && this.#nodeName(this.tree.instanceNodes[instance]);
      const own = [material?.name, name, node].filter((name): name is string => !!name);
      const best = own.find((name) => !taken.has(name)) ?? own[0];
      if (best) words.add(best);
    }
    return [...words].map(globOf);
  }

  /** The names that pick `instance`: its node's, its mesh's and its material's, then those of the nodes above. */
  handlesOf(instance: number): Handle[] {
    const { geometry: { meshes, instanceMeshes }, tree } = this;
    const { name, material } = meshes[instanceMeshes[instance]];
    const nodes: string[] = [];
    let node = tree?.instanceNodes[instance] ?? -1;
    for (; node >= 0 && nodes.length <= NEAREST_PARENTS; node = tree!.parents[node]) nodes.push(this.#nodeName(node));
    const named: [Handle["kind"], string | undefined][] = [["node", nodes[0]], ["mesh", name], [
      "material",
      material?.name,
    ]];
    for (const parent of nodes.slice(1)) named.push(["parent", parent]);
    return named.flatMap(([kind, name], i) => {
      if (!name || named.findIndex(([, other]) => other === name) < i) return [];
      const glob = globOf(name);
      return [{ kind, name, glob, picks: this.#matching(glob).length }];
    });
  }

  #nodeName(node: number): string {
    return this.tree!.names[node] || `node-${node}`;
  }

  /** Every name that any of `instances` answers to. */
  all(instances: Iterable<number> = this.geometry.instanceMeshes.keys()): string[] {
    const { meshes, instanceMeshes } = this.geometry;
    const names = new Set<string | undefined>();
    const seen = new Set<number>();
    for (const instance of instances) {
      const { name, material } = meshes[instanceMeshes[instance]];
      names.add(name).add(material?.name);
      let node = this.tree?.instanceNodes[instance] ?? -1;
      for (; node >= 0 && !seen.has(node); node = this.tree!.parents[node]) {
        seen.add(node);
        names.add(this.#nodeName(node));
      }
    }
    return [...names].filter((name): name is string => !!name);
  }

  #matching(glob: string): number[] {
    const matches = matcherOf(glob);
    const { geometry, tree } = this;
    const meshes = new Set(geometry.meshes.filter(({ name, material }) => matches(name) || matches(material?.name)));
    const known = new Map([[-1, false]]);
    const isUnderMatch = (start: number): boolean => {
      const below: number[] = [];
      for (let node = start; !known.has(node); node = tree!.parents[node]) below.push(node);
      for (const node of below.reverse()) {
        known.set(node, known.get(tree!.parents[node])! || matches(this.#nodeName(node)));
      }
      return known.get(start)!;
    };
    return instancesWhere(geometry, (mesh, i) => meshes.has(mesh) || isUnderMatch(tree?.instanceNodes[i] ?? -1));
  }
}
