// What an embedder calls.
import chosen::visibility::visibilityOf;

// The share of the sun that reaches a point, from 0 to 1. `position` is relative to the eye.
fn sunVisibility(position: vec3f, faceNormal: vec3f) -> f32 {
  // A ray that the driver cut short has not shown that the way is clear, so it counts as blocked.
  return max(visibilityOf(position, faceNormal, 0.0), 0.0);
}
