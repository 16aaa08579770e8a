// Percentage-closer soft shadows: find how far the blockers are, then filter over the penumbra that they would cast.
import package::rays::disc::discPoint;
import package::shadows::lookup::compare::clearances;
import package::shadows::lookup::filters::bilinear::bilinearLight;
import package::shadows::lookup::filters::cap::overCap;
import package::shadows::lookup::probe::Probe;
import package::shadows::lookup::view::{shadowView, widestPenumbra};

const SEARCH_TAPS = 32u;
const FILTER_TAPS = 32u;

// The radius, in texels, of the sun's disc as drawn on a blocker `gap` in front of the receiver.
fn penumbra(probe: Probe, gap: f32) -> vec2f {
  return min(gap * shadowView.sunSpread / probe.texelSize, vec2f(widestPenumbra()));
}

fn filtered(probe: Probe) -> f32 {
  let search = penumbra(probe, probe.depth);
  var gaps = 0.0;
  var blockers = 0.0;
  for (var i = 0u; i < SEARCH_TAPS; i++) {
    // Taps crowd toward the middle, where near blockers are. The first is the receiver's own texel.
    let point = discPoint(i, SEARCH_TAPS);
    let offset = point * length(point) * search * f32(i > 0u);
    let gap = clearances(probe, floor(probe.texel + offset + 0.5));
    // A texel hides part of the sun only if it lies within the cone from the receiver to the sun's disc.
    let within = max(length(offset * probe.texelSize) - length(probe.texelSize), 0.0);
    let blocks = vec4f((gap > vec4f(0.0)) & (gap * shadowView.sunSpread >= vec4f(within)));
    gaps += dot(gap, blocks);
    blockers += dot(blocks, vec4f(1.0));
  }
  if blockers == 0.0 {
    return 1.0;
  }
  let radius = penumbra(probe, gaps / blockers);
  var light = 0.0;
  for (var i = 0u; i < FILTER_TAPS; i++) {
    light += bilinearLight(probe, probe.texel + discPoint(i, FILTER_TAPS) * radius);
  }
  overCap |= any(radius >= vec2f(widestPenumbra())) & (light > 0.5) & (light < f32(FILTER_TAPS) - 0.5);
  return light / f32(FILTER_TAPS);
}
