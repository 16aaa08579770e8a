// Which animations play, and the tracks that they give each node.
import { someOf } from "../scene/wording.ts";
import type { Accessors } from "./accessors.ts";
import type { Notes } from "./notes.ts";
import { checkNumbers, invalid, labelOf } from "./problems.ts";
import type { Gltf } from "./schema.ts";
import { createTrack, type Track } from "./track.ts";

const OUTPUT_TYPES = { translation: "VEC3", rotation: "VEC4", scale: "VEC3", weights: "SCALAR" } as const;

type Property = keyof typeof OUTPUT_TYPES;
type Target = Gltf["animations"][number]["channels"][number]["target"];
type Sampler = Gltf["animations"][number]["samplers"][number];

export type NodeTracks = Partial<Record<Property, Track>>;

function readTrack(sampler: Sampler, property: Property, width: number, accessors: Accessors, subject: string): Track {
  const { input, output, interpolation } = sampler;
  if (input === undefined || output === undefined) throw invalid(`a sampler of ${subject} has no keys`);
  const [timesUse, valuesUse] = [`the key times of ${subject}`, `the ${property} keys of ${subject}`];
  const times = accessors.floats(input, timesUse, ["SCALAR"]);
  checkNumbers(times, `accessors[${input}] (${timesUse})`);
  if (times.length === 0) throw invalid(`accessors[${input}] (${timesUse}) is empty`);
  const early = times.findIndex((time, i) => i > 0 && time < times[i - 1]);
  if (early > 0) throw invalid(`${timesUse} fall from ${times[early - 1]} to ${times[early]}, but must rise`);

  const values = accessors.floats(output, valuesUse, [OUTPUT_TYPES[property]]);
  accessors.checkCount(output, valuesUse, times.length * width * (interpolation === "CUBICSPLINE" ? 3 : 1));
  checkNumbers(values, `accessors[${output}] (${valuesUse})`);
  return createTrack(times, values, interpolation, property === "rotation");
}

/** The node and the property that a channel drives, directly or by KHR_animation_pointer, if it is such a thing. */
function drivenBy({ node, path, extensions }: Target): { node: number; property: Property } | undefined {
  const pointer = path === "pointer" && extensions?.KHR_animation_pointer?.pointer.match(/^\/nodes\/(\d+)\/(\w+)$/);
  if (pointer) [node, path] = [Number(pointer[1]), pointer[2]];
  return node !== undefined && Object.hasOwn(OUTPUT_TYPES, path) ? { node, property: path as Property } : undefined;
}

/**
 * The tracks of each animated node. Animations play together from time 0, since exporters often write one per object.
 * One that drives a property that an earlier one drives is an alternative clip, such as "Run" after "Idle", and is
 * left out whole.
 */
export function readAnimations(gltf: Gltf, accessors: Accessors, notes: Notes): Map<number, NodeTracks> {
  const tracks = new Map<number, NodeTracks>();
  const alternatives: string[] = [];
  let otherChannels = 0;
  gltf.animations.forEach(({ name, channels, samplers }, index) => {
    const subject = labelOf("animations", index, name);
    const driven = channels.flatMap(({ sampler, target }) => {
      const what = drivenBy(target);
      return what ? [{ sampler, ...what }] : [];
    });
    otherChannels += channels.length - driven.length;
    if (driven.some(({ node, property }) => tracks.get(node)?.[property])) return void alternatives.push(subject);

    for (const { sampler, node, property } of driven) {
      notes.unlessFlawed("channel", () => {
        if (node >= gltf.nodes.length) throw invalid(`${subject} points to nodes[${node}], which does not exist`);
        if (sampler >= samplers.length) throw invalid(`${subject} uses sampler ${sampler}, but has ${samplers.length}`);
        const primitives = gltf.meshes[gltf.nodes[node].mesh ?? -1]?.primitives ?? [];
        const width = property === "weights" ? primitives.reduce((most, p) => Math.max(most, p.targets.length), 0) : 1;
        if (width === 0) return;
        const track = readTrack(samplers[sampler], property, width, accessors, subject);
        tracks.set(node, { ...tracks.get(node), [property]: track });
      });
    }
  });
  if (alternatives.length > 0) {
    notes.warn(`not played, because an earlier animation moves the same nodes: ${someOf(alternatives)}.`);
  }
  if (otherChannels > 0) {
    notes.warn(`skipped ${otherChannels} animation channel(s) that move no node and morph no mesh.`);
  }
  return tracks;
}
