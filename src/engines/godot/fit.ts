// The fit that both of Godot's renderers use.
import { isOrthographic } from "../../cascades/frustum.ts";
import { perAxis } from "../../cascades/vector.ts";
import type { Fit, Layer, Layout, Outlook } from "../engine.ts";
import { cornersIn, lookingAlong, meanSphere } from "../model/slices.ts";
import { type Godot, MODES, splitsOf } from "./parameters.ts";

/** The engine keeps the range at least this long, and the fade at least this share of it. */
const LEAST = 0.001;

export function atlasLayout(values: Godot): Pick<Layout, "cascades" | "texels" | "storage" | "faces"> {
  const { size } = values;
  const cascades = MODES[values.directional_shadow_mode];
  return {
    cascades,
    texels: [cascades === 4 ? size / 2 : size, cascades === 1 ? size : size / 2],
    storage: values["16_bits"] ? "depth16" : "depth32",
    faces: { singleSided: values.shadow_reverse_cull_face ? "back" : "front", doubleSided: "both" },
  };
}

/** `finish` gives what one renderer makes of `bias`, which is `shadow_bias` in world units, in a cascade. */
export function fitAtlas(
  values: Godot,
  { frustum, sun }: Outlook,
  finish: (bias: number, layer: number, ends: number[]) => Partial<Layer>,
): Fit {
  const { directional_shadow_max_distance: distance, directional_shadow_pancake_size: pancake } = values;
  const basis = lookingAlong(sun);
  const { near } = frustum;
  const limit = distance > 0 && !isOrthographic(frustum) ? Math.min(distance, frustum.far) : frustum.far;
  const far = Math.max(limit, near + LEAST);
  const ends = [...splitsOf(values), 1].map((share) => near + share * (far - near));
  const [texels] = atlasLayout(values).texels;
  const layers = ends.map((end, i) => {
    // To blend, a slice takes in the whole of the one before.
    const start = ends[i - (values.directional_shadow_blend_splits ? 2 : 1)] ?? near;
    const sphere = meanSphere(cornersIn(basis, frustum, start, end));
    const radius = sphere.radius * texels / (texels - 2);
    const depth = 2 * radius + pancake;
    const half = radius + depth * Math.tan(values.light_angular_distance * Math.PI / 180);
    const step = 4 * half / texels;
    const corner = (side: number, z: number) =>
      perAxis((axis) =>
        axis < 2 ? Math.round((sphere.centre[axis] + side * half) / step) * step : sphere.centre[2] + z
      );
    return {
      end,
      box: { min: corner(-1, radius - depth), max: corner(1, radius) },
      normalOffset: values.shadow_normal_bias * 2 * radius / texels,
      ...finish(values.shadow_bias / 100 * depth, i, ends),
    };
  });
  return { basis, start: near, layers, fadeStart: far * Math.min(values.directional_shadow_fade_start, 1 - LEAST) };
}
