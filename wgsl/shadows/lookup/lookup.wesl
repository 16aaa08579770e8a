// Sun visibility from the maps: picks a cascade, applies the bias, and calls the filter's `filtered`.
import chosen::distant::distantLight;
import chosen::kernel::filtered;
import constants::BLEND;
import package::shadows::lookup::probe::{probeOf, NEEDS_RAY};
import package::shadows::lookup::selection::{blendWeight, cascadeAt};
import package::shadows::lookup::view::{clearanceAt, shadowView};

fn faded(position: vec3f, visibility: f32) -> f32 {
  let fade = saturate((dot(position, shadowView.view.forward) - shadowView.fade.x) * shadowView.fade.y);
  return select(mix(visibility, 1.0, fade), visibility, (visibility == NEEDS_RAY) & (fade < 1.0));
}

// From 0 in shadow to 1 in light, or NEEDS_RAY under the exact filter. `bend` is the angle, in radians, by which the
// triangles round the point may be turned from its own.
fn mapVisibility(position: vec3f, faceNormal: vec3f, bend: f32) -> f32 {
  let light = shadowView.lightFromWorld * position;
  let normal = shadowView.lightFromWorld * faceNormal;
  let layer = cascadeAt(position);
  let clearance = clearanceAt(position, faceNormal);
  let probe = probeOf(layer, light, normal, clearance, bend);
  var visibility = 0.0;
  if normal.z < 0.0 {
    visibility = filtered(probe);
    if BLEND {
      let weight = blendWeight(layer, position, light);
      if weight > 0.0 {
        visibility = mix(visibility, filtered(probeOf(layer + 1u, light, normal, clearance, bend)), weight);
      }
    }
    visibility *= distantLight(light);
  }
  return select(0.0, faded(position, visibility), normal.z < 0.0);
}
