// Which cascade shades a point, and how much of the next is blended in.
import constants::{MAX_CASCADES, SELECT_MAP, SELECT_RADIAL};
import package::gpu::limits::TINY;
import package::shadows::fit::cascades::OUT_OF_REACH;
import package::shadows::lookup::view::{cascades, shadowView};

// Under `map` selection the next cascade fades in from its own border, over this share of the blending band.
const ENTRY_SHARE = 0.1;

// How far inside a cascade's usable box a point is, as a share of the map. Negative outside.
fn insideBy(layer: u32, light: vec3f) -> f32 {
  let unit = (light - cascades.list[layer].low) * cascades.list[layer].scale;
  let inset = min(unit.xy, 1.0 - unit.xy) - shadowView.edgeShare;
  return select(-1.0, min(inset.x, inset.y), unit.z <= 1.0);
}

fn distanceOf(position: vec3f) -> f32 {
  if SELECT_RADIAL {
    return select(dot(position, shadowView.view.forward), length(position), shadowView.radial != 0u);
  }
  return dot(position, shadowView.view.forward);
}

fn cascadeAt(position: vec3f) -> u32 {
  let distance = vec4f(distanceOf(position));
  var layer = u32(dot(step(cascades.ends[0], distance) + step(cascades.ends[1], distance), vec4f(1.0)));
  if SELECT_MAP {
    let light = shadowView.lightFromWorld * position;
    for (var finer = 0u; finer < layer; finer++) {
      layer = select(layer, finer, insideBy(finer, light) >= 0.0);
    }
  }
  return layer;
}

// The weight of the cascade after `layer`.
fn blendWeight(layer: u32, position: vec3f, light: vec3f) -> f32 {
  let cascade = cascades.list[layer];
  if SELECT_MAP {
    let band = (0.5 - shadowView.edgeShare) * shadowView.blend;
    let inNext = insideBy(min(layer + 1u, MAX_CASCADES - 1u), light);
    let weight = saturate(1.0 - insideBy(layer, light) / band) * saturate(inNext / (ENTRY_SHARE * band));
    return select(weight, 0.0, cascade.end >= OUT_OF_REACH);
  }
  return saturate((distanceOf(position) - cascade.blendStart) / max(cascade.end - cascade.blendStart, TINY));
}
