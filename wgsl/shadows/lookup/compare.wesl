// Depth comparisons that the filters share.
import chosen::storage::mapQuad;
import package::shadows::lookup::probe::Probe;
import package::shadows::lookup::view::shadowView;

// The depths of the receiver's plane at the four texels of a corner.
fn planeAt(probe: Probe, corner: vec2f) -> vec4f {
  let centre = probe.depth + dot(probe.slope, corner - probe.texel);
  let plane = centre + probe.slope.x * vec4f(-0.5, 0.5, -0.5, 0.5) + probe.slope.y * vec4f(-0.5, -0.5, 0.5, 0.5);
  return min(plane, vec4f(1.0));
}

// How far each of those texels is in front of the plane. Positive means that it blocks.
fn clearances(probe: Probe, corner: vec2f) -> vec4f {
  return planeAt(probe, corner) - mapQuad(probe.layer, corner, shadowView.mapSize);
}

// The light at the four texels of a corner, weighted across by `x` and down by `y`.
fn weightedLight(probe: Probe, corner: vec2f, x: vec2f, y: vec2f) -> f32 {
  return dot(step(clearances(probe, corner), vec4f(0.0)), x.xyxy * y.xxyy);
}

fn bilinearLight(probe: Probe, texel: vec2f) -> f32 {
  let corner = floor(texel + 0.5);
  let share = texel + 0.5 - corner;
  return weightedLight(probe, corner, vec2f(1.0 - share.x, share.x), vec2f(1.0 - share.y, share.y));
}
