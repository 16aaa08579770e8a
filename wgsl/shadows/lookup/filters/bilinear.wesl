import package::shadows::lookup::compare::bilinearLight;
import package::shadows::lookup::probe::Probe;

fn filtered(probe: Probe) -> f32 {
  return bilinearLight(probe, probe.texel);
}
