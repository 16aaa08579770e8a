// The tree of nodes, and the part of it that the chosen scene shows.
import { InputError } from "../errors.ts";
import { checkLimit } from "../scene/limits.ts";
import { quoted, type Warn } from "../scene/wording.ts";
import { suggest } from "../suggest.ts";
import type { Notes } from "./notes.ts";
import { labelOf } from "./problems.ts";
import type { Gltf, GltfNode } from "./schema.ts";

export const NO_PARENT = -1;

export const nodeLabel = (gltf: Gltf, node: number): string => labelOf("nodes", node, gltf.nodes[node].name);

/** Hides a node and its children. */
const hide = (node: GltfNode): void => void (node.extensions = { KHR_node_visibility: { visible: false } });

/** Cuts each cycle, and hides its nodes, which have no place. */
function checkDepths(gltf: Gltf, parents: Int32Array, notes: Notes): void {
  const ON_PATH = -1;
  const depths = new Int32Array(parents.length);
  for (let start = 0; start < parents.length; start++) {
    const path: number[] = [];
    let node = start;
    for (; node !== NO_PARENT && depths[node] <= 0; node = parents[node]) {
      if (depths[node] === ON_PATH) {
        notes.flaw("node", `${nodeLabel(gltf, node)} is its own ancestor: the nodes form a cycle`);
        for (const step of path.slice(path.indexOf(node))) hide(gltf.nodes[step]);
        node = parents[path.at(-1)!] = NO_PARENT;
        break;
      }
      depths[node] = ON_PATH;
      path.push(node);
    }
    const depth = (node === NO_PARENT ? 0 : depths[node]) + path.length;
    path.forEach((step, i) => depths[step] = depth - i);
  }
  checkLimit("nesting", depths.reduce((a, b) => Math.max(a, b), 0), "it");
}

/** Each node's parent. A node that several claim stays with the first. */
export function parentsOf(gltf: Gltf, notes: Notes): Int32Array {
  const parents = new Int32Array(gltf.nodes.length).fill(NO_PARENT);
  gltf.nodes.forEach(({ children }, node) => {
    for (const child of children ?? []) {
      if (parents[child] === NO_PARENT) parents[child] = node;
      else if (parents[child] !== node) {
        const both = `${nodeLabel(gltf, parents[child])} and ${nodeLabel(gltf, node)}`;
        notes.flaw("link", `${nodeLabel(gltf, child)} is a child of both ${both}`);
      }
    }
  });
  checkDepths(gltf, parents, notes);
  return parents;
}

function chooseScene({ scenes, scene }: Gltf, choice: string | undefined, warn: Warn): number | undefined {
  if (choice === undefined) {
    if (scene === undefined && scenes.length > 1) {
      warn(`it has ${scenes.length} scenes and no default, so the first is drawn. Pick another with --gltf-scene.`);
    }
    return scene ?? (scenes.length > 0 ? 0 : undefined);
  }
  const named = scenes.findIndex(({ name }) => name === choice);
  if (named >= 0) return named;
  if (/^\d+$/.test(choice) && Number(choice) < scenes.length) return Number(choice);
  const names = scenes.map(({ name }, i) => name || `${i}`);
  const fix = names.length > 0 ? suggest(choice, names) : "The file lists none, so leave the flag out.";
  throw new InputError(`--gltf-scene ${quoted(choice)} is not one of its scenes. ${fix}`);
}

/** The visible nodes of the scene named or numbered `choice`, depth first. A file with no scenes shows every node. */
export function visibleNodes(gltf: Gltf, parents: Int32Array, choice: string | undefined, warn: Warn): number[] {
  const scene = chooseScene(gltf, choice, warn);
  const roots = scene === undefined
    ? [...parents.keys()].filter((node) => parents[node] === NO_PARENT)
    : gltf.scenes[scene].nodes;
  const visible = new Set<number>();
  for (const pending = roots.toReversed(); pending.length > 0;) {
    const node = pending.pop()!;
    const { children = [], extensions } = gltf.nodes[node];
    if (visible.has(node) || extensions?.KHR_node_visibility?.visible === false) continue;
    visible.add(node);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i]);
  }
  return [...visible];
}
