import package::engines::three::shadow::lightIn;
import package::engines::view::{cascadeAt, modelView, Receiver};

fn sunLight(receiver: Receiver) -> f32 {
  return select(1.0, lightIn(cascadeAt(receiver.depth), receiver), receiver.depth <= modelView.range.y);
}
