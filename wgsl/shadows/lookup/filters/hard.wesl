import chosen::storage::mapTexel;
import package::shadows::lookup::probe::Probe;
import package::shadows::lookup::view::shadowView;

fn filtered(probe: Probe) -> f32 {
  let centre = floor(probe.texel) + 0.5;
  let plane = min(probe.depth + dot(probe.slope, centre - probe.texel), 1.0);
  return step(plane, mapTexel(probe.layer, centre, shadowView.mapSize));
}
