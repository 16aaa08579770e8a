// The frame's receivers, and the screen-space shadow mask that is filled for them.
import chosen::image::{Table, texelAt};
import package::shadows::lookup::lookup::mapVisibility;
import package::shadows::lookup::view::shadowView;
import package::shadows::mask::receiver::{bendOf, Receiver, unpackReceiver};

@group(0) @binding(0) var receivers: Table;
@group(0) @binding(1) var mask: texture_storage_2d<r32float, write>;

fn receiverAt(pixel: vec2u) -> Receiver {
  return unpackReceiver(shadowView.view, texelAt(receivers, pixel).xyz, pixel);
}

// What the maps say of a receiver. For the sky it is 1, and for what faces away from the sun it is 0.
fn visibilityInMaps(receiver: Receiver) -> f32 {
  // No map is read for a normal that points away from the sun, so that is given for all that takes no shadow.
  let faceNormal = select(-shadowView.view.toSun, receiver.faceNormal, receiver.receives);
  return select(f32(receiver.sky), mapVisibility(receiver.position, faceNormal, bendOf(receiver)), receiver.receives);
}
