// Compares each of four texels with the receiver's plane there.
import package::shadows::lookup::compare::clearances;
import package::shadows::lookup::probe::Probe;

// The light at the four texels of a corner, weighted across by `x` and down by `y`.
fn weightedLight(probe: Probe, corner: vec2f, x: vec2f, y: vec2f) -> f32 {
  return dot(step(clearances(probe, corner), vec4f(0.0)), x.xyxy * y.xxyy);
}
