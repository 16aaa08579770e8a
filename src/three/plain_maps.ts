// The plain maps that one node may need. Each is made when it is first asked for.
// @ts-types="@types/three/webgpu"
import type { Object3D } from "three/webgpu";
import { PlainShadow } from "./plain_shadow.ts";

export class PlainMaps implements Disposable {
  #whole?: PlainShadow;
  #behind?: PlainShadow;
  #untraced?: PlainShadow;

  /** Every caster, for all that is in view. It serves what has no mask at all. */
  get whole(): PlainShadow {
    return this.#whole ??= new PlainShadow(3, 2048);
  }

  /** Every caster, for the blended surfaces that lie behind others. One map leaves their shaders more textures. */
  get behind(): PlainShadow {
    return this.#behind ??= new PlainShadow(1, 1024);
  }

  /** The casters that cannot be traced. The set is the one that was first given. */
  untraced(objects: ReadonlySet<Object3D>): PlainShadow {
    return this.#untraced ??= new PlainShadow(3, 1024, (object) => objects.has(object));
  }

  freeUntraced(): void {
    this.#untraced?.[Symbol.dispose]();
    this.#untraced = undefined;
  }

  [Symbol.dispose](): void {
    for (const maps of [this.#whole, this.#behind]) maps?.[Symbol.dispose]();
    this.#whole = this.#behind = undefined;
    this.freeUntraced();
  }
}
