import type { Score } from "../../src/study/results/results.ts";
import type { Draw } from "./movement.ts";
import type { Choice, Peer, Rig, Setup, Space } from "./peer.ts";

/** Lit frames of one choice. */
export interface Runner extends AsyncDisposable {
  draw: Draw;
}

/** A peer on one view: scores its choices against the truth, and draws its frames with their cascades counted. */
export class Entrant implements AsyncDisposable {
  readonly space: Space;
  readonly #scores = new Map<string, Score>();
  /** Mask rigs, by the settings that they cannot change. */
  readonly #rigs = new Map<string, Rig>();

  /** `setup` holds the peer's own maps. */
  constructor(readonly peer: Peer, readonly setup: Setup, readonly scoreMask: (mask: Uint8Array) => Promise<Score>) {
    this.space = peer.space(setup);
  }

  /** How many choices have been scored. */
  get trials(): number {
    return this.#scores.size;
  }

  #draw(rig: Rig, step: number): void {
    const { cascades, cameras } = this.setup;
    const drawn = rig.draw(cameras[step]);
    if (drawn !== cascades) throw new Error(`${this.peer.name} drew ${drawn} of its ${cascades} cascades.`);
  }

  #open(choice: Choice, output: "lit" | "mask"): Promise<Rig> {
    const { gpu, cameras } = this.setup;
    return gpu.checked(async () => {
      const rig = await this.peer.open(this.setup, choice, output);
      for (let frame = 0; frame < rig.settleFrames; frame++) {
        rig.draw(cameras[0]);
        await gpu.device.queue.onSubmittedWorkDone();
      }
      return rig;
    });
  }

  async score(choice: Choice): Promise<Score> {
    const key = JSON.stringify(choice);
    const build = this.space.fixed.map((name) => choice[name]).join();
    if (!this.#scores.has(key)) {
      if (!this.#rigs.has(build)) this.#rigs.set(build, await this.#open(choice, "mask"));
      const rig = this.#rigs.get(build)!;
      const mask = await this.setup.gpu.checked(async () => {
        await rig.adjust(choice);
        this.#draw(rig, 0);
        return await rig.canvas.readGrey();
      });
      this.#scores.set(key, await this.scoreMask(mask));
    }
    return this.#scores.get(key)!;
  }

  /** The caller owns the runner, which may outlive this. */
  async runner(choice: Choice): Promise<Runner> {
    const rig = await this.#open(choice, "lit");
    return { draw: (step) => this.#draw(rig, step), [Symbol.asyncDispose]: () => rig[Symbol.asyncDispose]() };
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const rig of this.#rigs.values()) await rig[Symbol.asyncDispose]();
  }
}
