import chosen::storage::mapTexel;
import package::shadows::lookup::probe::Probe;
import package::shadows::lookup::view::shadowView;

fn filtered(probe: Probe) -> f32 {
  let centre = floor(probe.texel) + 0.5;
  let offset = centre - probe.texel;
  let plane = min(probe.depth + dot(probe.slope, offset) - dot(probe.give, abs(offset)), 1.0);
  return step(plane, mapTexel(probe.layer, centre, shadowView.mapSize));
}
