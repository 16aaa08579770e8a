// Sun visibility from the maps: picks a cascade, applies the bias, and calls the filter's `filtered`.
import chosen::distant::distantLight;
import chosen::kernel::filtered;
import constants::{ANTIALIAS, BLEND};
import package::shadows::lookup::probe::{NEEDS_RAY, Probe, probeOf};
import package::shadows::lookup::selection::{blendWeight, cascadeAt};
import package::shadows::lookup::view::{cascades, clearanceAt, shadowView};
import package::shadows::mask::footprint::pixelStepsAt;

fn faded(position: vec3f, visibility: f32) -> f32 {
  let fade = saturate((dot(position, shadowView.view.forward) - shadowView.fade.x) * shadowView.fade.y);
  return select(mix(visibility, 1.0, fade), visibility, (visibility == NEEDS_RAY) & (fade < 1.0));
}

fn probeAt(layer: u32, position: vec3f, faceNormal: vec3f, bend: f32) -> Probe {
  let lightFromWorld = shadowView.lightFromWorld;
  var probe = probeOf(layer, lightFromWorld * position, lightFromWorld * faceNormal, clearanceAt(position, faceNormal), bend);
  if ANTIALIAS {
    let steps = lightFromWorld * pixelStepsAt(shadowView.view, position, faceNormal);
    probe.footprint = (abs(steps[0]) + abs(steps[1])) * (0.5 * cascades.list[layer].scale.z);
  }
  return probe;
}

// From 0 in shadow to 1 in light, or NEEDS_RAY under the exact filter. `bend` is the angle, in radians, by which the
// triangles round the point may be turned from its own.
fn mapVisibility(position: vec3f, faceNormal: vec3f, bend: f32) -> f32 {
  let light = shadowView.lightFromWorld * position;
  let normal = shadowView.lightFromWorld * faceNormal;
  let layer = cascadeAt(position);
  let probe = probeAt(layer, position, faceNormal, bend);
  var visibility = 0.0;
  if normal.z < 0.0 {
    visibility = filtered(probe);
    if BLEND {
      let weight = blendWeight(layer, position, light);
      if weight > 0.0 {
        visibility = mix(visibility, filtered(probeAt(layer + 1u, position, faceNormal, bend)), weight);
      }
    }
    visibility *= distantLight(light);
  }
  return select(0.0, faded(position, visibility), normal.z < 0.0);
}
