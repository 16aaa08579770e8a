// The nearest and farthest view depth in an image, whose red channel has them as the bits of floats of either sign.
import package::gpu::tiles::{GROUP_TILES, pixelsOf, TILE_LANES, TILE_READS, tileCorner};

@group(0) @binding(0) var viewDepth: texture_2d<u32>;
// Floats above zero are in the order of their bits. The nearest is kept inverted, so that both start from zero.
@group(0) @binding(1) var<storage, read_write> extremes: array<atomic<u32>, 2>;

var<workgroup> own: array<atomic<u32>, 2>;

@compute @workgroup_size(GROUP_TILES * TILE_LANES)
fn findDepths(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let size = textureDimensions(viewDepth);
  let corner = tileCorner(group.x * GROUP_TILES + lane / TILE_LANES, size);
  var most = vec2u(0u);
  for (var read = 0u; read < TILE_READS; read++) {
    let four = pixelsOf(corner, lane, read, size);
    for (var i = 0u; i < 4u; i++) {
      let bits = textureLoad(viewDepth, vec2u(four.x[i], four.y), 0).x & 0x7fffffffu;
      most = max(most, vec2u(select(~bits, 0u, bits == 0u), bits));
    }
  }
  atomicMax(&own[0], most.x);
  atomicMax(&own[1], most.y);
  workgroupBarrier();
  if lane < 2u {
    atomicMax(&extremes[lane], atomicLoad(&own[lane]));
  }
}
