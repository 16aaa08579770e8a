// A camera's movement, written down as a path.
import type { CameraPath } from "../../views/path_file.ts";
import type { View } from "../../views/views.ts";
import { rounded } from "./moves.ts";

type Key = CameraPath["keys"][number];

const isSamePlace = (a?: Key, b?: Key): boolean =>
  !!a && !!b && `${[a.eye, a.target, a.fov]}` === `${[b.eye, b.target, b.fov]}`;

export class Recording {
  readonly #keys: Key[] = [];
  #last?: View;

  /** `seconds` are by any steady clock. A pause takes two keys, however long it is. */
  add(seconds: number, view: View): void {
    const keys = this.#keys;
    const { eye, target, fov } = rounded(view.camera);
    const key = { time: Number(seconds.toFixed(2)), eye, target, fov };
    const last = keys.at(-1);
    if (last?.time === key.time || isSamePlace(key, last) && isSamePlace(key, keys.at(-2))) keys.pop();
    keys.push(key);
    this.#last = view;
  }

  /** Without the waits before the first move and after the last, on which a bench would spend its views. */
  path(withSun: boolean): CameraPath {
    const keys = [...this.#keys];
    if (isSamePlace(keys[0], keys[1])) keys.shift();
    if (isSamePlace(keys.at(-1), keys.at(-2))) keys.pop();
    const { near, far } = rounded(this.#last!.camera);
    const [{ fov, time: start }] = keys;
    return {
      fov,
      near,
      ...far < Infinity && { far },
      ...withSun && { sun: this.#last!.sun },
      keys: keys.map(({ time, eye, target, fov }, i) => ({
        time: Number((time! - start!).toFixed(2)),
        eye,
        target,
        ...i > 0 && fov !== keys[i - 1].fov && { fov },
      })),
    };
  }
}

/** With one key on each line, for a person to edit. */
export function pathText({ keys, ...rest }: CameraPath): string {
  const top = Object.entries(rest).map(([name, value]) => `  "${name}": ${JSON.stringify(value)},\n`).join("");
  return `{\n${top}  "keys": [\n${keys.map((key) => `    ${JSON.stringify(key)}`).join(",\n")}\n  ]\n}\n`;
}
