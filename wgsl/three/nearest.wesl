// Reads the mask for a fragment that may not be the one at its pixel's centre: under multisampling, or behind another
// that is transparent. It is a bilateral upsampling that takes the one nearest sample.
import package::shadows::mask::rasterised::unitFaceNormalAt;
import package::shadows::mask::receiver::{PixelView, unpackReceiver};

// The mask at whichever of the nine pixels round the fragment best shows its surface, and that pixel's misfit.
fn sundialNearest(
  receivers: texture_2d<u32>,
  mask: texture_2d<f32>,
  forward: vec3f,
  toSun: vec3f,
  pixelSize: vec2f,
  centre: vec2f,
  position: vec3f,
) -> vec2f {
  let view = PixelView(mat3x3f(), forward, toSun, pixelSize);
  let faceNormal = unitFaceNormalAt(view, position);
  let depth = dot(position, forward);
  let slope = vec2f(dpdx(depth), dpdy(depth));
  let slack = pixelSize.x + abs(depth) * pixelSize.y + 0.25 * (abs(slope.x) + abs(slope.y));
  let last = vec2i(textureDimensions(receivers)) - 1;
  var best = vec2i(centre);
  var least = 3e38;
  // The pixel's own comes first, and ends the search if it fits.
  for (var i = 4; (i < 13) & (least >= 1.0); i++) {
    let pixel = clamp(vec2i(centre) + vec2i(i % 3, i / 3 % 3) - 1, vec2i(0), last);
    let bits = textureLoad(receivers, pixel, 0).xyz;
    let other = unpackReceiver(view, bits, vec2u());
    let gap = abs(abs(bitcast<f32>(bits.x)) - depth - dot(slope, vec2f(pixel - vec2i(centre)))) / slack;
    // A turn of 25° counts as much as a pixel's width of depth. Across a crease, the two depths are the same.
    let misfit = select(gap + 10.0 * (1.0 - dot(other.faceNormal, faceNormal)), 1e30, other.sky);
    best = select(best, pixel, misfit < least);
    least = min(misfit, least);
  }
  return vec2f(textureLoad(mask, best, 0).x, least);
}
