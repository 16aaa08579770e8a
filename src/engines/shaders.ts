// The modules in `wgsl/engines/`, added to those that they may import.
import babylonLookup from "../../wgsl/engines/babylon/lookup.wesl" with { type: "text" };
import shrink from "../../wgsl/engines/babylon/shrink.wesl" with { type: "text" };
import bevyLookup from "../../wgsl/engines/bevy/lookup.wesl" with { type: "text" };
import spiral from "../../wgsl/engines/bevy/spiral.wesl" with { type: "text" };
import caster from "../../wgsl/engines/caster.wesl" with { type: "text" };
import casterLayer from "../../wgsl/engines/caster_layer.wesl" with { type: "text" };
import depths from "../../wgsl/engines/depths.wesl" with { type: "text" };
import compat from "../../wgsl/engines/godot/compat.wesl" with { type: "text" };
import cross from "../../wgsl/engines/godot/cross.wesl" with { type: "text" };
import diamond from "../../wgsl/engines/godot/diamond.wesl" with { type: "text" };
import forward from "../../wgsl/engines/godot/forward.wesl" with { type: "text" };
import pancake from "../../wgsl/engines/godot/pancake.wesl" with { type: "text" };
import recede from "../../wgsl/engines/godot/recede.wesl" with { type: "text" };
import splits from "../../wgsl/engines/godot/splits.wesl" with { type: "text" };
import nearest from "../../wgsl/engines/kernels/nearest.wesl" with { type: "text" };
import noise from "../../wgsl/engines/kernels/noise.wesl" with { type: "text" };
import tap from "../../wgsl/engines/kernels/tap.wesl" with { type: "text" };
import tent from "../../wgsl/engines/kernels/tent.wesl" with { type: "text" };
import vogel from "../../wgsl/engines/kernels/vogel.wesl" with { type: "text" };
import playcanvasLookup from "../../wgsl/engines/playcanvas/lookup.wesl" with { type: "text" };
import csm from "../../wgsl/engines/three/csm.wesl" with { type: "text" };
import csmFade from "../../wgsl/engines/three/csm_fade.wesl" with { type: "text" };
import shadow from "../../wgsl/engines/three/shadow.wesl" with { type: "text" };
import sun from "../../wgsl/engines/three/sun.wesl" with { type: "text" };
import view from "../../wgsl/engines/view.wesl" with { type: "text" };
import { SHADERS as BELOW } from "../shadows/shaders.ts";

export const SHADERS = BELOW.with({
  "engines/babylon": { lookup: babylonLookup, shrink },
  "engines/bevy": { lookup: bevyLookup, spiral },
  "engines": { caster, caster_layer: casterLayer, depths, view },
  "engines/godot": { compat, cross, diamond, forward, pancake, recede, splits },
  "engines/kernels": { nearest, noise, tap, tent, vogel },
  "engines/playcanvas": { lookup: playcanvasLookup },
  "engines/three": { csm, csm_fade: csmFade, shadow, sun },
});
