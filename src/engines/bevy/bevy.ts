// Bevy's `DirectionalLight`.
import { boxAround, centreOf } from "../../cascades/vector.ts";
import type { Engine, Fit, Outlook, Snippet } from "../engine.ts";
import { along, anyOf, bias, distance, rawBias, rounded, SPLITS, splitShares } from "../model/knobs.ts";
import { cornersIn, longestDiagonal, lookingAlong, snapped, squareAbout } from "../model/slices.ts";
import { type Bevy, boundsOf, check, implied, METHODS, PARAMETERS } from "./parameters.ts";

/** The temporal filter's radius in world units: a constant, and so much for each unit of a texel's width. */
const SPIRAL = { constant: 0.0109, perTexel: 1.05 };

function fit(values: Bevy, { frustum, sun }: Outlook): Fit {
  const basis = lookingAlong(sun);
  const ends = boundsOf(values);
  const blendStarts = ends.map((end) => (1 - values.overlap_proportion) * end);
  const layers = ends.map((end, i) => {
    const corners = cornersIn(basis, frustum, blendStarts[i - 1] ?? values.minimum_distance, end);
    const slice = boxAround(corners);
    const width = Math.ceil(longestDiagonal(corners));
    const texel = width / values.size;
    return {
      end,
      blendStart: blendStarts[i],
      box: squareAbout(snapped(centreOf(slice), texel, Math.floor), width / 2, slice.min[2], slice.max[2]),
      clamps: true,
      sunOffset: values.shadow_depth_bias,
      normalOffset: values.shadow_normal_bias * Math.SQRT2 * texel,
      radius: SPIRAL.constant / texel + SPIRAL.perTexel,
    };
  });
  return { basis, start: values.minimum_distance, layers };
}

/** Rust takes no whole number for a float. */
const float = (value: number): string => /[.e]/.test(`${value}`) ? `${value}` : `${value}.0`;

function snippets(values: Bevy): Snippet[] {
  const lines = [
    "// For Bevy 0.19 and 0.20. In 0.17 and 0.18, write `shadows_enabled` for `shadow_maps_enabled`.",
    "use bevy::light::{CascadeShadowConfig, DirectionalLightShadowMap, ShadowFilteringMethod};",
    "use bevy::prelude::*;",
    "",
    "// Add this with `app.add_systems(Update, tune_shadows)`. It sets up each sun and camera as that appears.",
    "fn tune_shadows(",
    "    mut commands: Commands,",
    "    mut suns: Query<(Entity, &mut DirectionalLight), Added<DirectionalLight>>,",
    "    cameras: Query<Entity, Added<Camera3d>>,",
    ") {",
    "    for (sun, mut light) in &mut suns {",
    "        light.shadow_maps_enabled = true;",
    `        light.shadow_depth_bias = ${float(values.shadow_depth_bias)};`,
    `        light.shadow_normal_bias = ${float(values.shadow_normal_bias)};`,
    `        commands.insert_resource(DirectionalLightShadowMap { size: ${values.size} });`,
    "        commands.entity(sun).insert(CascadeShadowConfig {",
    `            bounds: vec![${boundsOf(values).map((bound) => float(rounded(bound, 6))).join(", ")}],`,
    `            overlap_proportion: ${float(values.overlap_proportion)},`,
    `            minimum_distance: ${float(values.minimum_distance)},`,
    "        });",
    "    }",
    "    for camera in &cameras {",
    `        commands.entity(camera).insert(ShadowFilteringMethod::${values.ShadowFilteringMethod});`,
    "    }",
    "}",
  ];
  return [{ language: "Rust", code: lines.join("\n") }];
}

export const BEVY: Engine<Bevy> = {
  title: "Bevy",
  version: "0.20-dev",
  checked: false,
  parameters: PARAMETERS,
  unmodelled: /^soft_shadow_size$/,
  implied,
  check,
  layout: (values) => ({
    cascades: values.num_cascades,
    texels: [values.size, values.size],
    storage: "depth32",
    faces: { singleSided: "front", doubleSided: "both" },
    lookup: "engines/bevy/lookup",
    kernel: METHODS[values.ShadowFilteringMethod],
  }),
  fit,
  snippets,
  sweep: {
    split: { name: "first_cascade_far_bound", label: "first bound", values: [5, 10, 20] },
    cascades: { name: "num_cascades", values: [1, 2, 3, 4] },
    size: { name: "size", values: [512, 1024, 2048, 4096] },
  },
  search: {
    knobs: (extent) => ({
      shadow_normal_bias: bias(0.1, 5, 0.6),
      lift: bias(0.01, 4, 0.1),
      maximum_distance: distance(extent),
      ...SPLITS,
      num_cascades: anyOf([4, 3, 2, 1], "shape"),
      ShadowFilteringMethod: anyOf(["Hardware2x2", "Gaussian"]),
      overlap_proportion: along([0, 0.05, 0.1, 0.2], 0.05),
    }),
    starts: [{ ShadowFilteringMethod: "Gaussian", shadow_normal_bias: 1.8 }],
    filter: {
      knob: "ShadowFilteringMethod",
      parameters: ["ShadowFilteringMethod"],
      smooth: { ShadowFilteringMethod: "Gaussian", shadow_normal_bias: 1.8 },
    },
    biases: ({ reach }) => ({ shadow_normal_bias: bias(0.1, 5, 1.8), shadow_depth_bias: rawBias(reach / 100) }),
    derive(knobs, { size, num_cascades: count, maximum_distance: end, minimum_distance: start }, { pinned }) {
      const bounds = [...splitShares(knobs, count), 1].map((share) => rounded(share * end));
      return {
        shadow_depth_bias: rounded(knobs.lift * end / size, 2),
        minimum_distance: Math.min(start, rounded(bounds[0] / 10, 1)),
        ...pinned.first_cascade_far_bound === undefined && { bounds },
      };
    },
  },
};
