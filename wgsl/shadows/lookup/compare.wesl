// Depth comparisons that the filters share.
import chosen::storage::mapQuad;
import package::shadows::lookup::probe::Probe;
import package::shadows::lookup::view::shadowView;

// The depths of the receiver's plane at the four texels of a corner.
fn planeAt(probe: Probe, corner: vec2f) -> vec4f {
  let offsets = (corner - probe.texel).xxyy + vec4f(-0.5, 0.5, -0.5, 0.5);
  let steps = probe.slope.xxyy * offsets - probe.give.xxyy * abs(offsets);
  return min(probe.depth + steps.xyxy + steps.zzww, vec4f(1.0));
}

// How far each of those texels is in front of the plane. Positive means that it blocks.
fn clearances(probe: Probe, corner: vec2f) -> vec4f {
  return planeAt(probe, corner) - mapQuad(probe.layer, corner, shadowView.mapSize);
}
