// Sundial's presets and the peers on one scene, sharing one device.
import { triangleCount } from "../../src/geometry/mesh.ts";
import type { Gpu } from "../../src/gpu/device.ts";
import { Renderer } from "../../src/render/renderer.ts";
import type { Scene } from "../../src/scene/scene.ts";
import { resolveSettings } from "../../src/settings/resolve.ts";
import { isSmooth } from "../../src/study/results/costs.ts";
import type { Score, Timing } from "../../src/study/results/results.ts";
import { Study } from "../../src/study/study.ts";
import { STEPS } from "../../src/study/timing/frames.ts";
import { timeInterleaved } from "../../src/study/timing/timing.ts";
import type { Look } from "../../src/study/tune/search.ts";
import type { Shot } from "../../src/views/shots.ts";
import type { Size } from "../../src/views/views.ts";
import { embedderOf } from "./embedder.ts";
import { Entrant } from "./entrant.ts";
import { type Draw, moving, warmUp } from "./movement.ts";
import type { Budget, Choice, Peer } from "./peer.ts";
import { mostAccurate, mostAccurateSmooth, quickest } from "./search.ts";
import { setupOf } from "./setup.ts";

const PRESETS = ["fast", "balanced", "exact"] as const;

interface Entry extends Score {
  name: string;
  peer: boolean;
  /** For a peer: what it was tuned for. */
  look?: Look;
  settings: object;
}

export type Measured = Entry & Pick<Timing, "frameMs" | "intervalMs" | "spreadMs" | "samples">;

export interface Contest {
  scene: string;
  triangles: number;
  rows: Measured[];
  /** The peers that cannot take part. */
  skipped: { name: string; skipped: string }[];
}

export interface ContestOptions {
  peers: readonly Peer[];
  budget: Budget;
  size: Size;
  rounds: number;
  note(text: string): void;
}

/** Tunes each peer for the start of `shot`, scores everyone there, and times everyone along it. */
export async function runContest(gpu: Gpu, scene: Scene, shot: Shot, options: ContestOptions): Promise<Contest> {
  const { peers, budget, size, rounds, note } = options;
  await using owned = new AsyncDisposableStack();
  const study = owned.use(await Study.open(gpu, scene, size));
  const { stage, clock } = study;
  const views = Array.from({ length: STEPS + 1 }, (_, step) => shot(step));
  const entries: Entry[] = [];
  const draws: Draw[] = [];
  const skipped: Contest["skipped"] = [];

  note("tracing the truth");
  for (const preset of PRESETS) {
    const settings = resolveSettings({ preset, ...budget, cache: "off" });
    const renderer = owned.use(await Renderer.create(stage, settings));
    entries.push({ name: `Sundial ${preset}`, peer: false, settings, ...await study.score(renderer, [shot]) });
    draws.push((step) => {
      renderer.shadows.invalidate();
      renderer.draw(views[step]);
    });
  }

  const embedded = owned.use(embedderOf(stage, views, budget));
  const { settings, draw } = embedded;
  const score = await study.scoreMask(shot, await embedded.mask());
  entries.push({ name: "Sundial exact, embedded", peer: false, settings, ...score });
  draws.push(draw);

  const setup = { ...setupOf(stage, views), ...budget };
  for (const peer of peers) {
    const { name } = peer;
    const maps = peer.maps(budget, gpu.device.limits);
    if ("skipped" in maps) {
      skipped.push({ name, ...maps });
      continue;
    }
    note(`tuning ${name}`);
    await using entrant = new Entrant(peer, { ...setup, ...maps }, (mask) => study.scoreMask(shot, mask));
    const hasSmoothEdges = async (choice: Choice) => {
      using model = await Renderer.create(stage, peer.modelOf(entrant.setup, choice));
      return isSmooth(await study.aliasing(model, [() => ({ ...views[0], camera: setup.cameras[0] })]));
    };
    const sharp = await mostAccurate(entrant);
    const found = { sharp, smooth: await mostAccurateSmooth(entrant, sharp, hasSmoothEdges) };
    note(`tried ${entrant.trials} settings of ${name}; looking for quicker ones`);
    for (const look of ["sharp", "smooth"] as const) {
      const [choice, runner] = await quickest(
        entrant,
        clock,
        found[look],
        look === "smooth" ? entrant.space.smooth[0] : {},
      );
      draws.push(owned.use(runner).draw);
      const title = look === "smooth" ? `${name}, smooth` : name;
      entries.push({ name: title, peer: true, look, settings: { ...maps, ...choice }, ...await entrant.score(choice) });
    }
  }

  note(`timing ${draws.length} renderers in ${rounds} rounds`);
  for (const draw of draws) await warmUp(clock, draw);
  const timings = await timeInterleaved(clock, draws.map(moving), rounds);
  const rows = timings.map(({ frameMs, intervalMs, spreadMs, samples }, i) => ({
    ...entries[i],
    frameMs,
    intervalMs,
    spreadMs,
    samples,
  }));
  return { scene: scene.name, triangles: triangleCount(scene), rows, skipped };
}
