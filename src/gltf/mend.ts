// Mends JSON that breaks the schema, by taking out the least that holds the flaw.
import type { FlawKind } from "./notes.ts";

type Path = readonly PropertyKey[];
type Container = Record<PropertyKey, unknown>;

/** The value at `path` in parsed JSON of any shape. */
export function valueAt(json: unknown, ...path: PropertyKey[]): unknown {
  return path.reduce((value, key) => (value as Container | undefined)?.[key], json);
}

/** What stands in for a flawed entry of each list, so that the others keep their indices. None draws anything. */
const BLANKS: Readonly<Record<string, (flawed: unknown) => unknown>> = {
  accessors: () => ({ type: "SCALAR", componentType: 5126, count: 0 }),
  bufferViews: () => ({ buffer: 0, byteLength: 0 }),
  cameras: () => ({ type: "perspective" }),
  lights: () => ({ type: "" }),
  nodes: (flawed) => ({
    children: valueAt(flawed, "children"),
    extensions: { KHR_node_visibility: { visible: false } },
  }),
  primitives: () => ({ attributes: {} }),
  skins: () => ({ joints: [] }),
};

/** Without these, a node or a primitive would be drawn wrongly, which is worse than not at all. */
const VITAL: Readonly<Record<string, RegExp>> = {
  nodes: /^(matrix|translation|rotation|scale|mesh|extensions\.EXT_mesh_gpu_instancing)\b/,
  primitives: /^(indices|mode|attributes(\.POSITION|$)|extensions\.KHR_draco_mesh_compression)/,
  accessors: /^/,
  bufferViews: /^/,
  skins: /^/,
  channels: /^/,
};

const KINDS: Readonly<Record<string, FlawKind>> = {
  nodes: "node",
  primitives: "primitive",
  accessors: "data",
  bufferViews: "data",
  channels: "channel",
};

/** The place in `path` of the innermost entry that is a part of the file: -1 if there is none. */
function entryIn(path: Path): number {
  if (path[0] === "extensions") return typeof path[3] === "number" ? 3 : -1;
  if (["primitives", "channels"].includes(String(path[2])) && path.length > 3) return 3;
  return typeof path[1] === "number" ? 1 : -1;
}

/** Whether a flaw here is in one part of the file, and not in its frame. */
export const isMendable = (path: Path): boolean =>
  path[0] === "scene" || path[0] === "extensions" || entryIn(path) > 0 && path[0] !== "buffers";

/** Gathers changes, and makes them together, since each path describes the JSON as it was. */
export class Mender {
  readonly #changes: (() => void)[] = [];
  readonly #shortened = new Map<unknown[], Set<PropertyKey>>();

  constructor(private readonly json: unknown) {}

  /** Plans the change for a flaw at `path`, and says what kind it is. */
  plan(path: Path): FlawKind {
    const entry = entryIn(path);
    const list = String(path[entry - 1]);
    const within = path.slice(entry + 1);
    const value = valueAt(this.json, ...path);
    // Exporters write null, and -1 for an index, where they mean to leave a property out.
    const meantAbsent = within.length === 1 && (value === null || value === -1);
    const isWhole = within.length === 0 || within.length === 1 && value === undefined;
    if (entry > 0 && (isWhole || !meantAbsent && VITAL[list]?.test(within.join(".")))) {
      const whole = path.slice(0, entry + 1);
      if (list === "channels") this.#remove(whole);
      else this.#replace(whole, BLANKS[list]?.(valueAt(this.json, ...whole)) ?? {});
      return KINDS[list] ?? "value";
    }
    const inListOfNodes = within.length === 2 && ["children", "nodes"].includes(String(within[0]));
    const isPart = typeof path.at(-1) === "number" && !inListOfNodes || value === undefined;
    if (inListOfNodes) this.#remove(path);
    else this.#replace(isPart ? path.slice(0, -1) : path, undefined);
    return "value";
  }

  apply(): void {
    for (const change of this.#changes) change();
    for (const [list, gone] of this.#shortened) {
      const kept = list.filter((_, i) => !gone.has(i));
      kept.forEach((entry, i) => list[i] = entry);
      list.length = kept.length;
    }
  }

  #replace(path: Path, value: unknown): void {
    const holder = valueAt(this.json, ...path.slice(0, -1)) as Container;
    this.#changes.push(() => value === undefined ? delete holder[path.at(-1)!] : holder[path.at(-1)!] = value);
  }

  #remove(path: Path): void {
    const list = valueAt(this.json, ...path.slice(0, -1)) as unknown[];
    if (!this.#shortened.has(list)) this.#shortened.set(list, new Set());
    this.#shortened.get(list)!.add(path.at(-1)!);
  }
}
