// The modules in `wgsl/engines/`, added to those that they may import.
import babylonLookup from "../../wgsl/engines/babylon/lookup.wesl" with { type: "text" };
import babylonShrink from "../../wgsl/engines/babylon/shrink.wesl" with { type: "text" };
import bevyLookup from "../../wgsl/engines/bevy/lookup.wesl" with { type: "text" };
import bevySpiral from "../../wgsl/engines/bevy/spiral.wesl" with { type: "text" };
import caster from "../../wgsl/engines/caster.wesl" with { type: "text" };
import casterLayer from "../../wgsl/engines/caster_layer.wesl" with { type: "text" };
import depths from "../../wgsl/engines/depths.wesl" with { type: "text" };
import godotCompat from "../../wgsl/engines/godot/compat.wesl" with { type: "text" };
import godotCross from "../../wgsl/engines/godot/cross.wesl" with { type: "text" };
import godotDiamond from "../../wgsl/engines/godot/diamond.wesl" with { type: "text" };
import godotForward from "../../wgsl/engines/godot/forward.wesl" with { type: "text" };
import godotPancake from "../../wgsl/engines/godot/pancake.wesl" with { type: "text" };
import godotRecede from "../../wgsl/engines/godot/recede.wesl" with { type: "text" };
import godotSplits from "../../wgsl/engines/godot/splits.wesl" with { type: "text" };
import kernelsNearest from "../../wgsl/engines/kernels/nearest.wesl" with { type: "text" };
import kernelsNoise from "../../wgsl/engines/kernels/noise.wesl" with { type: "text" };
import kernelsTap from "../../wgsl/engines/kernels/tap.wesl" with { type: "text" };
import kernelsTent from "../../wgsl/engines/kernels/tent.wesl" with { type: "text" };
import kernelsVogel from "../../wgsl/engines/kernels/vogel.wesl" with { type: "text" };
import playcanvasLookup from "../../wgsl/engines/playcanvas/lookup.wesl" with { type: "text" };
import threeCsm from "../../wgsl/engines/three/csm.wesl" with { type: "text" };
import threeCsmFade from "../../wgsl/engines/three/csm_fade.wesl" with { type: "text" };
import threeShadow from "../../wgsl/engines/three/shadow.wesl" with { type: "text" };
import threeSun from "../../wgsl/engines/three/sun.wesl" with { type: "text" };
import view from "../../wgsl/engines/view.wesl" with { type: "text" };
import { SHADERS as BELOW } from "../shadows/shaders.ts";

export const SHADERS = BELOW.with({
  "engines/babylon/lookup": babylonLookup,
  "engines/babylon/shrink": babylonShrink,
  "engines/bevy/lookup": bevyLookup,
  "engines/bevy/spiral": bevySpiral,
  "engines/caster": caster,
  "engines/caster_layer": casterLayer,
  "engines/depths": depths,
  "engines/godot/compat": godotCompat,
  "engines/godot/cross": godotCross,
  "engines/godot/diamond": godotDiamond,
  "engines/godot/forward": godotForward,
  "engines/godot/pancake": godotPancake,
  "engines/godot/recede": godotRecede,
  "engines/godot/splits": godotSplits,
  "engines/kernels/nearest": kernelsNearest,
  "engines/kernels/noise": kernelsNoise,
  "engines/kernels/tap": kernelsTap,
  "engines/kernels/tent": kernelsTent,
  "engines/kernels/vogel": kernelsVogel,
  "engines/playcanvas/lookup": playcanvasLookup,
  "engines/three/csm": threeCsm,
  "engines/three/csm_fade": threeCsmFade,
  "engines/three/shadow": threeShadow,
  "engines/three/sun": threeSun,
  "engines/view": view,
});
