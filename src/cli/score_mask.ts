// `render --score-mask`: someone else's shadows, against the truth for the same view.
import { resolve } from "node:path";
import { changesTruth, parseSampling } from "../engines/config.ts";
import { flagOf, InputError } from "../errors.ts";
import { checkWritable, fileProblem, readBounded, writeWhole } from "../files.ts";
import { formatOf, whyUnread } from "../gltf/images/formats.ts";
import { encodePng } from "../report/draw/png.ts";
import { flipFigure, formatPercent } from "../report/figures/format.ts";
import { plainText } from "../report/text/table.ts";
import { checkLimit } from "../scene/limits.ts";
import { SETTING_NAMES } from "../settings/settings.ts";
import { scoreGivenMask } from "../study/accuracy/given_mask.ts";
import { shotOf } from "../views/shots.ts";
import { checkSize, type Size } from "../views/views.ts";
import type { DrawFlags } from "./flags.ts";
import { setUp } from "./set_up.ts";
import { note, print, warn } from "./terminal.ts";
import { warnOfBlindView } from "./view_remarks.ts";

/** No mask of the largest image that can be drawn is longer, even with 16 bits a channel. */
const MOST_BYTES = 2 ** 29;

/** A mask's first channel, which is red in a colour image. */
async function readMask(path: string, wanted?: Size): Promise<{ size: Size; mask: Uint8Array }> {
  const refusal = (problem: string) =>
    new InputError(`Cannot read ${path}: ${problem}. Give a PNG in which white is lit.`);
  const bytes = await readBounded(path, MOST_BYTES).catch((error) => {
    throw refusal(fileProblem(error));
  });
  const format = formatOf(bytes);
  if (!format) throw refusal(`it is ${whyUnread(bytes)}`);
  const claimed = await Promise.try(() => format.size(bytes)).catch(() => undefined);
  if (!claimed) throw refusal("it is damaged");
  const size: Size = [claimed.width, claimed.height];
  checkLimit("textureSize", Math.max(...size), path);
  if (wanted && `${wanted}` !== `${size}`) {
    throw new InputError(`${path} is ${size.join("x")}, and --size is ${wanted.join("x")}. Leave --size out.`);
  }
  checkSize(size);
  const rgba = (await format.decode(bytes))?.rgba;
  if (rgba?.length !== 4 * size[0] * size[1]) throw refusal("it is damaged");
  return { size, mask: new Uint8Array(size[0] * size[1]).map((_, i) => rgba[4 * i]) };
}

export async function scoreMask(
  name: string | undefined,
  flags: DrawFlags & { scoreMask: string; out?: string; json?: boolean },
): Promise<void> {
  const { scoreMask: path, out } = flags;
  const idle = SETTING_NAMES.find((name) => !changesTruth(name) && flags[name] !== undefined);
  if (idle) throw new InputError(`--score-mask draws no shadows for --${flagOf(idle)} to change. Leave it out.`);
  if (out && resolve(out) === resolve(path)) {
    throw new InputError(`--out would replace the mask ${path}. Give it another file.`);
  }
  const sampling = parseSampling(flags);
  const { size, mask } = await readMask(path, flags.size);
  if (out) await checkWritable(out);
  using opened = await setUp(name, { ...flags, size }, shotOf);
  const { scene, views: shot, gpu, study } = opened;
  warnOfBlindView(await study.blindViews([shot], sampling), scene, flags);
  const { score, lit, mishap } = await scoreGivenMask(study, shot, mask, sampling);
  if (mishap) {
    warn(`${path} seems to be ${mishap}. It should have its top row first, and be white where the sun reaches.`);
  }
  if (out) {
    await writeWhole(out, await encodePng(lit));
    note(`Wrote ${out}`);
  }
  if (flags.json) return print(JSON.stringify({ scene: scene.name, size, mask: path, ...score, adapter: gpu.adapter }));
  const [wrong, shadow, light, mean] = [score.wrong, score.falseShadow, score.falseLight, score.meanError].map(
    formatPercent,
  );
  const errors = `${wrong} wrong (${shadow} false shadow, ${light} false light), mean error ${mean}`;
  print(plainText(`${path} on ${scene.name}: FLIP ${flipFigure(score.flip)}, ${errors}`));
}
