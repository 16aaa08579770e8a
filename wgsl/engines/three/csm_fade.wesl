// Each cascade adds its shadow, which fades in and out over bands that grow as the square of their distance.
import constants::WEBGL;
import package::engines::three::shadow::lightIn;
import package::engines::view::{modelView, Receiver};

// A band's width, as a share of the range, at its far end.
const BAND = 0.25;

fn shareOf(depth: f32) -> f32 {
  return (depth - modelView.range.x) / (modelView.range.y - modelView.range.x);
}

fn sunLight(receiver: Receiver) -> f32 {
  let here = shareOf(receiver.depth);
  var light = 1.0;
  var start = 0.0;
  for (var layer = 0u; layer <= modelView.last; layer++) {
    let end = shareOf(modelView.layers[layer].end);
    let inNearHalf = 2.0 * here < start + end;
    let edge = select(end, start, inNearHalf);
    let band = BAND * edge * edge;
    // The node's last band ends where the shadows do, and the add-on's is centred there.
    let beyond = select(band / 2.0, 0.0, (layer == modelView.last) & !WEBGL);
    let inside = min(here - start + band / 2.0, end + beyond - here);
    if inside >= 0.0 {
      let weight = select(saturate(inside / band), 1.0, (layer == 0u) & inNearHalf);
      light -= weight * (1.0 - lightIn(layer, receiver));
    }
    start = end;
  }
  return saturate(light);
}
