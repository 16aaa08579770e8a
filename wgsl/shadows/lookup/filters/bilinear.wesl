import chosen::comparison::weightedLight;
import package::shadows::lookup::probe::Probe;

fn bilinearLight(probe: Probe, texel: vec2f) -> f32 {
  let corner = floor(texel + 0.5);
  let share = texel + 0.5 - corner;
  return weightedLight(probe, corner, vec2f(1.0 - share.x, share.x), vec2f(1.0 - share.y, share.y));
}

fn filtered(probe: Probe) -> f32 {
  return bilinearLight(probe, probe.texel);
}
