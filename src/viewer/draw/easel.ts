import { type Config, resolveConfig, samplingOf } from "../../engines/config.ts";
import type { Gpu } from "../../gpu/device.ts";
import { Renderer } from "../../render/renderer.ts";
import type { Scene } from "../../scene/scene.ts";
import { type Answer, answerFor, ScoreTally } from "../../study/accuracy/answer.ts";
import { FlipMeter } from "../../study/accuracy/flip.ts";
import type { Size, View } from "../../views/views.ts";
import { Last } from "../last.ts";
import type { Side, State } from "../state/state.ts";
import { FrozenCascades } from "./frozen.ts";
import { LiveStage } from "./live_stage.ts";

export const sidesOf = ({ wipe }: State): Side[] => wipe === "b" ? ["a", "b"] : ["a"];

const perSide = <T>(): Record<Side, Last<T>> => ({ a: new Last<T>(), b: new Last<T>() });

/** A scene on the GPU at one size, with what has been made to draw it. Each part is kept until another is asked for. */
export class Easel implements Disposable {
  readonly #renderers = perSide<Renderer>();
  readonly #frozen = perSide<FrozenCascades>();
  readonly #answers = perSide<Answer>();
  #meter?: FlipMeter;

  private constructor(readonly stage: LiveStage) {}

  static async open(gpu: Gpu, scene: Scene, size: Size): Promise<Easel> {
    return new Easel(await gpu.checked(() => new LiveStage(gpu, scene, size)));
  }

  rendererOf(state: State, side: Side): Promise<Renderer> {
    if (!sidesOf(state).includes("b")) this.#free("b");
    const config = resolveConfig(state[side]);
    return this.#renderers[side].awaited([JSON.stringify(config)], () => Renderer.create(this.stage, config));
  }

  /** The cascades of `state.frozen`, under the sun and at the time of `view`. */
  async frozenOf(state: State, side: Side, { sun, time }: View): Promise<FrozenCascades> {
    const renderer = await this.rendererOf(state, side);
    const camera = state.frozen!;
    const fit = () => this.stage.gpu.checked(() => FrozenCascades.fit(renderer, { camera, sun, time }));
    return await this.#frozen[side].awaited([renderer, camera, `${sun}`, time], fit);
  }

  /** To be called when the renderers draw any view but the frozen one. */
  thaw(): void {
    for (const frozen of Object.values(this.#frozen)) frozen[Symbol.dispose]();
  }

  /** The truth that a side is held to. With `hard` it takes one ray a pixel and not dozens. */
  answerOf(config: Config, side: Side, view: View, hard = false): Promise<Answer> {
    const sampling = hard ? {} : samplingOf(config);
    const inputs = [JSON.stringify(view), JSON.stringify(sampling)];
    const answers = this.#answers.a.holds(inputs) ? this.#answers.a : this.#answers[side];
    return answers.awaited(inputs, () => answerFor(this.stage, view, sampling));
  }

  tally(): ScoreTally {
    return new ScoreTally(this.stage, this.#meter ??= new FlipMeter(this.stage.gpu.device, this.stage.size));
  }

  #free(side: Side): void {
    this.#frozen[side][Symbol.dispose]();
    this.#renderers[side][Symbol.dispose]();
  }

  [Symbol.dispose](): void {
    this.#free("a");
    this.#free("b");
    this.#meter?.[Symbol.dispose]();
    this.stage[Symbol.dispose]();
  }
}
