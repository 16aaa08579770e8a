// What the commands that draw one scene all start with.
import type { Command } from "commander";
import { Gpu } from "../gpu/device.ts";
import type { Scene } from "../scene/scene.ts";
import { Study } from "../study/study.ts";
import type { ViewOptions } from "../views/views.ts";
import { command, type DrawFlags, SCENE_HELP, sceneFrom, withDrawFlags } from "./flags.ts";

/** A command that takes a scene and the drawing flags. `addOptions` adds its own, which its help lists first. */
export function sceneCommand(name: string, about: string, addOptions: (own: Command) => Command): Command {
  return withDrawFlags(addOptions(command(name, about).argument("[scene]", SCENE_HELP)));
}

/** A scene on the GPU, with the views to take of it. */
export interface SetUp<Views> extends Disposable {
  scene: Scene;
  views: Views;
  gpu: Gpu;
  study: Study;
}

/**
 * Loads the scene and works out its views before it opens the GPU, so that bad input is refused at once. Views
 * may bring a scene of their own, which is then the one that is drawn.
 */
export async function setUp<Views extends object>(
  name: string | undefined,
  flags: DrawFlags,
  viewsOf: (scene: Scene, options: ViewOptions) => Views,
): Promise<SetUp<Views>> {
  const loaded = await sceneFrom(name, flags);
  const views = viewsOf(loaded, flags);
  const { scene = loaded }: { scene?: Scene } = views;
  using opened = new DisposableStack();
  const gpu = opened.use(await Gpu.open(flags));
  const study = opened.use(await Study.open(gpu, scene, flags.size));
  const owner = opened.move();
  return { scene, views, gpu, study, [Symbol.dispose]: () => owner.dispose() };
}
