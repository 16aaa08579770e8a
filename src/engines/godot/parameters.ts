// A `DirectionalLight3D`'s parameters, and the project's, which both of Godot's renderers read.
import { InputError } from "../../errors.ts";
import { choice, integer, number, powerOfTwo, toggle, UNBOUNDED, type ValuesOf } from "../parameters.ts";

/** Each mode's cascades. */
export const MODES = { orthogonal: 1, parallel_2_splits: 2, parallel_4_splits: 4 };

const aliases = Object.fromEntries(
  Object.entries(MODES).flatMap(([mode, cascades]) => [[`shadow_${mode}`, mode], [cascades, mode]]),
);

export const LIGHT = {
  directional_shadow_mode: choice(
    "parallel_4_splits",
    MODES,
    "How many cascades there are. You may also write 1, 2 or 4",
    {
      aliases,
    },
  ),
  directional_shadow_split_1: number(0.1, 0, 1, "Where the first cascade ends, as a share of the range"),
  directional_shadow_split_2: number(0.2, 0, 1, "Where the second of four cascades ends"),
  directional_shadow_split_3: number(0.5, 0, 1, "Where the third of four cascades ends"),
  directional_shadow_blend_splits: toggle(false, "Blend between cascades"),
  directional_shadow_fade_start: number(0.8, 0, 1, "The share of the shadow distance at which shadows start to fade"),
  directional_shadow_max_distance: number(100, 0, UNBOUNDED, "Where shadows end; 0 is the camera's far plane"),
  directional_shadow_pancake_size: number(20, 0, UNBOUNDED, "How far a map reaches toward the sun, beyond its slice"),
  shadow_bias: number(0.1, 0, 10, "The depth bias, which moves receivers and casters apart along the light"),
  shadow_normal_bias: number(2, 0, 10, "Texels that a receiver moves along its normal"),
  shadow_blur: number(1, 0, 10, "Scales the filter and the bias, under Forward+ only"),
  shadow_reverse_cull_face: toggle(false, "Draw back faces into the maps"),
  light_angular_distance: number(0, 0, 90, "The sun's size in degrees. It widens the maps, and softens under Forward+"),
};

/** These are under `rendering/lights_and_shadows/directional_shadow/`. */
export const PROJECT = {
  "size": powerOfTwo(4096, 256, 16384, "Texels along each side of the atlas that the cascades share"),
  "16_bits": toggle(true, "Keep depths in 16 bits, at half the memory"),
  "soft_shadow_filter_quality": integer(2, 0, 5, "The filter's quality, from hard (0) to ultra (5)"),
};

export type Godot = ValuesOf<typeof LIGHT & typeof PROJECT>;

/** The splits that are in use, as shares of the range. */
export const splitsOf = (values: Godot): number[] =>
  ([1, 2, 3] as const).slice(0, MODES[values.directional_shadow_mode] - 1)
    .map((split) => values[`directional_shadow_split_${split}`]);

export function check(values: Godot): void {
  const splits = splitsOf(values);
  const bad = splits.findIndex((share, i) => share <= (splits[i - 1] ?? 0) || share === 1);
  if (bad < 0) return;
  throw new InputError(
    `--set directional_shadow_split_${bad + 1}=${splits[bad]} leaves a cascade empty. ` +
      `The splits are ${splits.join(", ")}: make them rise from above 0 to below 1.`,
  );
}
