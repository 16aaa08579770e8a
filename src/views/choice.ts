// Tells the user which view was chosen for a scene, and how to get another.
import { withoutAddedGround } from "../scene/ground.ts";
import type { Scene } from "../scene/scene.ts";
import { quoted, someOf } from "../scene/wording.ts";
import { chosenCamera, type ViewOptions } from "./views.ts";
import { walkabilityOf } from "./walk/walk.ts";

const LIST = new Intl.ListFormat("en-GB");

function eyesOf(scene: Scene, { eyeHeight: given }: ViewOptions): string {
  const { eyeHeight, metres } = walkabilityOf(scene, given).site!;
  const height = `${Number(eyeHeight.toPrecision(3))}`;
  if (given !== undefined) return `with eyes ${height} above the floor`;
  if (!metres) return `with eyes ${height} above the floor, which is a guess from its proportions`;
  return `with eyes ${height} m above the floor, since ` +
    (metres.length > 0 ? `its ${LIST.format(metres)} agree with metres` : "glTF is in metres");
}

/** Undefined if `options` leave nothing to be chosen. */
export function describeChoice(scene: Scene, options: ViewOptions): string | undefined {
  const { cameras = [] } = scene;
  const camera = chosenCamera(scene, options);
  const isWalk = !!camera && !cameras.includes(camera);
  if (options.eye || options.camera !== undefined && !isWalk) return undefined;
  if (isWalk) {
    const height = options.eyeHeight === undefined ? "--eye-height for another height, or " : "";
    return `The view is a walk through ${scene.name}, ${eyesOf(scene, options)}. ` +
      `Give ${height}--camera overview to see it from outside.`;
  }
  if (camera) {
    const others = cameras.slice(1).map(({ name }) => quoted(name));
    return `The view is from the ${others.length > 0 ? "first " : ""}camera in ${scene.name}, ${
      quoted(camera.name)
    }. ` +
      "Give --camera walk to walk through it at eye height, or --camera overview to see it from outside." +
      (others.length > 0 ? ` --camera also takes ${someOf(others)}.` : "");
  }
  const asked = options.target ? "--target has no --eye" : options.ortho !== undefined && "--ortho has no --eye";
  const hasFloor = asked || scene !== withoutAddedGround(scene) || walkabilityOf(scene, options.eyeHeight).canWalk;
  return `The view is of ${scene.name} from outside, since ${asked || "it seems to be a lone model"}. ` +
    `If it is a level, give ${hasFloor ? "" : "--ground "}--camera walk to walk through it at eye height.`;
}
