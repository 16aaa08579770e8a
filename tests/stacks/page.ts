// Runs in Chromium. `chromium_check.ts` calls what it puts on `globalThis.sundial`.
import { drawSunlight } from "../../examples/own_renderer.ts";
import { resolveConfig } from "../../src/engines/config.ts";
import { Gpu } from "../../src/gpu/device.ts";
import { readTexture } from "../../src/gpu/readback.ts";
import { traceTruth } from "../../src/render/reference.ts";
import { Renderer } from "../../src/render/renderer.ts";
import { reprojectFrom } from "../../src/render/reproject.ts";
import { Stage } from "../../src/render/stage.ts";
import { randomChanges } from "../shadows/changes/random_changes.ts";
import { courtyard, flatten, medley, viewFrom } from "../support/scenes.ts";

const opening = Gpu.open({ optionalFeatures: false });

globalThis.sundial = {
  adapter: async () => (await opening).adapter,

  /** For each shader, its errors and warnings. */
  async compile(codes) {
    const { device } = await opening;
    device.pushErrorScope("validation");
    const infos = await Promise.all(codes.map((code) => device.createShaderModule({ code }).getCompilationInfo()));
    await device.popErrorScope();
    return infos.map(({ messages }) => messages.map(({ lineNum, message }) => `line ${lineNum}: ${message}`));
  },

  /** The medley's mask, lit frame and mask as the flicker pass finds it. */
  async draw(settings, size, debugViews = []) {
    using stage = new Stage(await opening, medley(), size);
    using renderer = await Renderer.create(stage, resolveConfig(settings));
    const { visibility } = await renderer.mask(viewFrom());
    const { rgba } = await renderer.relight();
    for (const debug of debugViews) await renderer.relight(debug);
    return { visibility, rgba, reprojected: await reprojectFrom(renderer, viewFrom()) };
  },

  async trace(size) {
    using stage = new Stage(await opening, medley(), size);
    const { mask: { visibility }, lit: { rgba } } = await traceTruth(stage, viewFrom());
    return { visibility, rgba };
  },

  changes: async (seeds, steps) => randomChanges(await opening, seeds, steps),

  /** The embedding example's light on the courtyard. */
  async embed(settings, size) {
    const gpu = await opening;
    const image = await gpu.checked(() =>
      drawSunlight(gpu.device, flatten(courtyard()), { ...viewFrom(), size }, settings)
    );
    return (await readTexture(gpu.device, image)).filter((_, i) => i % 4 === 0);
  },
};
