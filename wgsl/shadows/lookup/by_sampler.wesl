// Compares four texels with one depth, as engines do: the sampler compares and mixes them in a single read.
import package::shadows::lookup::probe::Probe;
import package::shadows::lookup::view::shadowView;
import package::shadows::maps::depth_storage::maps;

@group(1) @binding(8) var comparer: sampler_comparison;

// The same as in by_gather.wesl. The read is placed so that its bilinear weights are in the ratios of `x` and `y`.
fn weightedLight(probe: Probe, corner: vec2f, x: vec2f, y: vec2f) -> f32 {
  let sums = vec2f(x.x + x.y, y.x + y.y);
  let place = (corner - 0.5 + vec2f(x.y, y.y) / sums) / shadowView.mapSize;
  return sums.x * sums.y * textureSampleCompareLevel(maps, comparer, place, probe.layer, min(probe.depth, 1.0));
}
