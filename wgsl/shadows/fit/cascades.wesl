// Cascades as the GPU holds them. Positions are in light space, relative to the eye.
import constants::MAX_CASCADES;

// A map's unit coordinates are (position - low) · scale: u, v and depth, each from 0 to 1.
struct Cascade {
  low: vec3f,
  // The distances over which this cascade fades into the next. For the last they are out of reach.
  blendStart: f32,
  scale: vec3f,
  end: f32,
  // Depths below this are those of pancaked casters. It is 0 unless the map is cut, as `fit.ts` explains.
  front: f32,
}

struct Cascades {
  list: array<Cascade, MAX_CASCADES>,
  // Each cascade's `end` again, so that selecting one takes two comparisons.
  ends: array<vec4f, 2>,
  // The distances at which the first cascade starts and the last one stops.
  range: vec2f,
  // One bit for each map that this frame draws.
  redraw: u32,
}

// Beyond any scene, yet small enough that its square fits a float.
const OUT_OF_REACH = 1e18;
