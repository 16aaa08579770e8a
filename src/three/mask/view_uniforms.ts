// What three.js's shaders know of the view that a mask is for.
// @ts-types="@types/three/webgpu"
import { Matrix3, Matrix4, type Node, Vector2, Vector3, type Vector4 } from "three/webgpu";
// @ts-types="@types/three/tsl"
import { positionView, renderGroup, uniform, vec4 } from "three/tsl";
import { frustumFrom } from "../../cascades/matrices.ts";
import { length, type Vec3 } from "../../cascades/vector.ts";
import { pixelViewOf } from "../../shadows/mask/pixel_view.ts";
import type { Lens } from "../sight.ts";

export type ViewValues = ReturnType<typeof viewValuesOf>;

export function viewValuesOf(lens: Lens, sun: Vec3, { x, y, z, w }: Vector4) {
  const frustum = frustumFrom(lens);
  const { worldFromPixel, forward, toSun, pixelSize } = pixelViewOf(frustum, sun, [z, w]);
  const turn = new Matrix4().fromArray(lens.view).setPosition(0, 0, 0).invert();
  return {
    /** Takes three.js's view space to world axes about the eye. */
    eyeFromView: turn.multiply(new Matrix4().makeTranslation(0, 0, -lens.setback)),
    worldFromPixel: new Matrix3().fromArray(worldFromPixel),
    forward: new Vector3(...forward),
    toSun: new Vector3(...toSun),
    pixelSize: new Vector2(...pixelSize),
    reach: length(frustum.eye),
    /** The viewport's corner. */
    corner: new Vector2(x, y),
  };
}

export class ViewUniforms {
  readonly nodes = {
    eyeFromView: uniform(new Matrix4()).setGroup(renderGroup),
    worldFromPixel: uniform(new Matrix3()).setGroup(renderGroup),
    forward: uniform(new Vector3()).setGroup(renderGroup),
    toSun: uniform(new Vector3()).setGroup(renderGroup),
    pixelSize: uniform(new Vector2()).setGroup(renderGroup),
    reach: uniform(0).setGroup(renderGroup),
    corner: uniform(new Vector2()).setGroup(renderGroup),
  };
  #shown?: ViewValues;

  /** The vertex or fragment, in world units relative to the eye. */
  get position(): Node<"vec3"> {
    return this.nodes.eyeFromView.mul(vec4(positionView, 1)).xyz;
  }

  show(values: ViewValues): void {
    if (values === this.#shown) return;
    this.#shown = values;
    for (const [name, value] of Object.entries(values)) Object.assign(this.nodes[name as keyof ViewValues], { value });
  }
}
