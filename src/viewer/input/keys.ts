// Flight by keyboard. Keys go by their place, so that they are the same under every layout.
import { add, scale, type Vec3 } from "../../cascades/vector.ts";
import { fly } from "./moves.ts";
import type { Pilot } from "./pilot.ts";
import { Ticker } from "./ticker.ts";

/** To the right, up and ahead. */
const DIRECTIONS: Readonly<Record<string, Vec3>> = {
  KeyW: [0, 0, 1],
  KeyS: [0, 0, -1],
  KeyA: [-1, 0, 0],
  KeyD: [1, 0, 0],
  KeyE: [0, 1, 0],
  KeyQ: [0, -1, 0],
};
const SHIFT_FACTOR = 4;

const isTyping = ({ target }: Event): boolean => target instanceof HTMLInputElement && target.type === "text";

/** Gives a function that tells whether the camera is in flight. Keys do nothing while `picture` is inert. */
export function watchKeys(picture: HTMLElement, pilot: Pilot, togglePlay: () => void): () => boolean {
  const held = new Set<string>();
  let speed = 0;
  let hurried = false;
  const ticker = new Ticker((seconds) => {
    const direction = [...held].map((code) => DIRECTIONS[code]).reduce(add, [0, 0, 0]);
    const distance = seconds * speed * pilot.pace * (hurried ? SHIFT_FACTOR : 1);
    pilot.move((camera) => fly(camera, scale(direction, distance)));
  });

  // Both listen ahead of the panel, which keeps its keys to itself.
  addEventListener("keydown", (event) => {
    hurried = event.shiftKey;
    if (picture.inert || isTyping(event) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.code === "Space" && !(event.target as Element).closest("button, select, input, summary, a")) {
      event.preventDefault();
      if (!event.repeat) togglePlay();
    }
    if (!Object.hasOwn(DIRECTIONS, event.code)) return;
    // A list that has the focus would take the letter for a choice.
    event.preventDefault();
    if (held.size === 0) speed = pilot.speed();
    ticker.tick();
    held.add(event.code);
  }, { capture: true });
  addEventListener("keyup", (event) => {
    hurried = event.shiftKey;
    if (!held.has(event.code)) return;
    ticker.tick();
    held.delete(event.code);
    if (held.size === 0) ticker.stop();
  }, { capture: true });
  addEventListener("blur", () => {
    held.clear();
    ticker.stop();
  });
  return () => held.size > 0;
}
