// Godot's Forward+ and Compatibility renderers, which share their parameters and their fit.
import { InputError } from "../../errors.ts";
import type { Engine, Kernel } from "../engine.ts";
import { ONE_TAP, vogel } from "../model/kernels.ts";
import {
  along,
  anyOf,
  bias,
  distance,
  type Extent,
  rawBias,
  rounded,
  rungs,
  SPLITS,
  splitShares,
} from "../model/knobs.ts";
import { NOT_MODELLED } from "../parameters.ts";
import { atlasLayout, fitAtlas } from "./fit.ts";
import { check, type Godot, LIGHT, MODES, PROJECT } from "./parameters.ts";
import { snippets } from "./snippets.ts";

/** For each filter quality under Forward+: its taps, of which none means one in the centre, and their radius. */
const QUALITIES = [[0, 1], [1, 1.5], [4, 2], [8, 2], [16, 3], [32, 4]].map(([taps, radius]) => ({ taps, radius }));
/** The filters that a search tries under Forward+, from the sharpest: a quality and a blur. Few taps would be grainy. */
const SOFTNESSES = [[0, 1], [3, 0.5], [3, 0.75], [3, 1], [4, 1], [4, 1.5]];

/** Forward+ blends over this share of a cascade's distance. */
const BLEND = 0.1;

const COMMON = {
  version: "4.6",
  parameters: { ...LIGHT, ...PROJECT },
  sweep: {
    split: { name: "directional_shadow_split_1", label: "split_1", values: [0.05, 0.1, 0.15] },
    cascades: { name: "directional_shadow_mode", values: Object.keys(MODES) },
    size: { name: "size", values: [1024, 2048, 4096, 8192] },
  },
};

const commonKnobs = (extent: Extent) => ({
  shadow_normal_bias: bias(0.1, 10, 1),
  directional_shadow_max_distance: distance(extent),
  ...SPLITS,
  directional_shadow_fade_start: along([0.8, 0.9, 0.95, 1], 0.95),
  "16_bits": anyOf([true, false], "shape"),
  directional_shadow_mode: anyOf(Object.keys(MODES).reverse(), "shape"),
  shadow_reverse_cull_face: anyOf(extent.closed ? [false, true] : [false]),
  directional_shadow_blend_splits: anyOf([false, true]),
});

const biases = () => ({ shadow_normal_bias: bias(0.1, 10, 2), shadow_bias: rawBias(10) });

/** The splits that the knobs give. One that the user has fixed holds the others in the same ratios to it. */
function splitsFrom(knobs: Record<string, number>, values: Godot, pinned: Partial<Godot>): Partial<Godot> {
  const shares = splitShares(knobs, MODES[values.directional_shadow_mode]);
  const names = shares.map((_, i) => `directional_shadow_split_${i + 1}` as "directional_shadow_split_1");
  const fixed = names.findIndex((name) => name in pinned);
  const factor = fixed < 0 ? 1 : pinned[names[fixed]]! / shares[fixed];
  return Object.fromEntries(names.map((name, i) => [name, rounded(shares[i] * factor)]));
}

/** `shadow_bias` for a receiver that moves `texels` toward the sun. A map is about as deep as it is wide. */
const biasFor = (texels: number, values: Godot): number => 100 * texels / atlasLayout(values).texels[1];

export const GODOT: Engine<Godot> = {
  ...COMMON,
  title: "Godot Forward+",
  checked: false,
  snippets: (values) => snippets(values, `Godot ${COMMON.version}, under the Forward+ renderer`),
  check(values) {
    check(values);
    if (values.light_angular_distance === 0) return;
    throw new InputError(`--set light_angular_distance=${values.light_angular_distance} ${NOT_MODELLED} Give 0.`);
  },
  layout(values) {
    const { taps } = QUALITIES[values.soft_shadow_filter_quality];
    return {
      ...atlasLayout(values),
      offset: values.directional_shadow_pancake_size > 0 ? { module: "engines/godot/pancake" } : undefined,
      lookup: "engines/godot/forward",
      kernel: taps > 0 ? vogel(taps) : ONE_TAP,
    };
  },
  fit(values, outlook) {
    const blur = values.shadow_blur * QUALITIES[values.soft_shadow_filter_quality].radius;
    const blends = values.directional_shadow_blend_splits;
    return fitAtlas(values, outlook, (bias, i, ends) => ({
      sunOffset: bias * blur,
      radius: blends ? blur : blur * ends[0] / ends[i],
      blendStart: blends ? (1 - BLEND) * ends[i] : undefined,
    }));
  },
  search: {
    knobs: (extent) => ({
      lift: bias(0.1, 20, 1),
      ...commonKnobs(extent),
      softness: along([...SOFTNESSES.keys()], 0),
      pancake: along(rungs(0.005, 1, 1.5), 0.1),
    }),
    starts: [{ softness: 1 }, { shadow_reverse_cull_face: true, lift: 0 }],
    filter: {
      knob: "softness",
      parameters: ["soft_shadow_filter_quality", "shadow_blur"],
      // Without blending, the filter narrows in each cascade after the first.
      smooth: { softness: 2, lift: 2, directional_shadow_blend_splits: true },
      held: ["directional_shadow_blend_splits"],
    },
    choose({ softness }) {
      const [soft_shadow_filter_quality, shadow_blur] = SOFTNESSES[softness];
      return { soft_shadow_filter_quality, shadow_blur };
    },
    biases,
    derive(knobs, values, { pinned }) {
      const blur = values.shadow_blur * QUALITIES[values.soft_shadow_filter_quality].radius;
      return {
        ...splitsFrom(knobs, values, pinned),
        directional_shadow_pancake_size: rounded(knobs.pancake * values.directional_shadow_max_distance, 2),
        shadow_bias: Math.min(rounded(biasFor(knobs.lift, values) / (blur || 1), 2), 10),
      };
    },
  },
};

/** The kernel of each filter quality under Compatibility. */
const compatKernel = (quality: number): Kernel =>
  quality >= 4
    ? { module: "engines/godot/diamond", taps: 13 }
    : quality >= 2
    ? { module: "engines/godot/cross", taps: 5 }
    : ONE_TAP;

export const GODOT_COMPAT: Engine<Godot> = {
  ...COMMON,
  title: "Godot Compatibility",
  checked: true,
  snippets: (values) => snippets(values, `Godot ${COMMON.version}, under the Compatibility renderer`),
  check,
  layout(values) {
    const { faces, ...atlas } = atlasLayout(values);
    return {
      ...atlas,
      // Every opaque caster is drawn with one shared material, which is single-sided.
      faces: { ...faces, doubleSided: faces.singleSided, doubleSidedCutOut: faces.doubleSided },
      offset: { module: "engines/godot/recede" },
      lookup: "engines/godot/compat",
      kernel: compatKernel(values.soft_shadow_filter_quality),
    };
  },
  // This renderer flattens no casters: those before the pancake are clipped.
  fit: (values, outlook) =>
    fitAtlas(values, outlook, (bias, i, ends) => ({
      casterOffset: bias,
      blendStart: values.directional_shadow_blend_splits ? ends[i - 1] ?? 0 : undefined,
    })),
  search: {
    knobs: (extent) => ({
      ...commonKnobs(extent),
      shadow_bias: bias(0.02, 10, 1),
      soft_shadow_filter_quality: anyOf([0, 2, 4]),
      pancake: along(rungs(0.005, 3, 1.5), 0.3),
    }),
    starts: [{ shadow_reverse_cull_face: true, shadow_bias: 0, shadow_normal_bias: 0.3 }],
    filter: {
      knob: "soft_shadow_filter_quality",
      parameters: ["soft_shadow_filter_quality"],
      smooth: { soft_shadow_filter_quality: 2, shadow_normal_bias: 2 },
    },
    biases,
    derive: (knobs, values, { pinned, diagonal }) => ({
      ...splitsFrom(knobs, values, pinned),
      directional_shadow_pancake_size: rounded(knobs.pancake * diagonal, 2),
    }),
  },
};
