// From a scene and its views to what the peers are given.
import type { Command } from "commander";
import { type Camera, frustumOf } from "../../src/cascades/frustum.ts";
import { sceneDepths } from "../../src/cascades/range.ts";
import { type Box, diagonalOf, normalize } from "../../src/cascades/vector.ts";
import { command, withDrawFlags } from "../../src/cli/flags.ts";
import { boundsOfInstances, meshBounds } from "../../src/geometry/transform.ts";
import type { Stage } from "../../src/render/stage.ts";
import type { View } from "../../src/views/views.ts";
import { batchesOf } from "./batches.ts";
import type { Budget, Setup } from "./peer.ts";

/**
 * The same cameras with `up` spelled out, and their planes drawn in to the scene. The image is the same, but the peers
 * split the whole range between the planes, so they need it finite and do best with it short.
 */
function fitted(cameras: readonly Camera[], bounds: Box): Camera[] {
  const frusta = cameras.map((camera) => frustumOf(camera, 1));
  const [first] = cameras;
  const depths = frusta.flatMap((frustum) => sceneDepths(frustum, bounds));
  const least = first.near || 1e-4 * diagonalOf(bounds);
  const end = Number((1.005 * Math.max(...depths, 2 * least)).toPrecision(3));
  const far = Math.min(first.far, end);
  const near = Math.max(Math.min(...depths, far / 2), first.near || Math.min(least, far / 2));
  return cameras.map((camera, i) => ({ ...camera, up: frusta[i].up, near, far }));
}

export function setupOf({ gpu, scene, size }: Stage, views: readonly View[]): Omit<Setup, keyof Budget> {
  const bounds = boundsOfInstances(scene.meshes.map(meshBounds), scene.instanceMeshes, scene.transforms);
  const cameras = fitted(views.map(({ camera }) => camera), bounds);
  const sun = normalize(views[0].sun);
  return { gpu, size, batches: batchesOf(scene), extent: diagonalOf(bounds), sun, cameras };
}

/** Sundial is measured as it ships, so of the shared flags only those for the scene and view apply. */
export function withViewFlags(program: Command): Command {
  for (const option of withDrawFlags(command("shared", "")).options) {
    if (option.helpGroupHeading === "Scene and view:") program.addOption(option);
  }
  return program;
}
