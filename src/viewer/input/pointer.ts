// Mouse, pen and touch on the picture.
import { retireMessage } from "../page/messages.ts";
import { look, orbit, pan, zoom } from "./moves.ts";
import type { Pilot } from "./pilot.ts";

/** A drag by the picture's height turns this far. */
const TURN = 0.75 * Math.PI;
/** A press that strays less than this, in CSS pixels, is a click. */
const CLICK_SLACK = 4;
/** The wheel's travel, in CSS pixels, that doubles the distance. */
const WHEEL_DOUBLING = 500;
const LINE_PIXELS = 32;
const [MAIN_BUTTON, RIGHT_BUTTON, MIDDLE_BUTTON] = [1, 2, 4];

type Point = { x: number; y: number };

const apart = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** `click` gets the place as shares of the picture's width and height. */
export function watchPointer(
  picture: HTMLElement,
  pilot: Pilot,
  isFlying: () => boolean,
  click: (x: number, y: number) => void,
): void {
  const pointers = new Map<number, Point>();
  let pressed: Point | undefined;

  function drag(event: PointerEvent, last: Point): void {
    const right = (event.x - last.x) / picture.clientHeight;
    const down = (event.y - last.y) / picture.clientHeight;
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      // Each finger moves the middle of the two by half as much.
      const factor = Math.max(apart(last, other), 1) / Math.max(apart(event, other), 1);
      pilot.moveAboutPivot((camera) => zoom(pan(camera, right / 2, down / 2), factor));
    } else if (event.altKey || event.ctrlKey) pilot.moveSun(TURN * right, -TURN * down);
    else if (event.shiftKey && !isFlying() || event.buttons & MIDDLE_BUTTON) {
      pilot.moveAboutPivot((camera) => pan(camera, right, down));
    } else if (event.buttons & RIGHT_BUTTON || isFlying()) {
      pilot.move((camera) => look(camera, TURN * right, TURN * down));
    } else pilot.moveAboutPivot((camera) => orbit(camera, TURN * right, TURN * down));
  }

  picture.addEventListener("pointerdown", (event) => {
    picture.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event);
    pressed = pointers.size === 1 && event.buttons === MAIN_BUTTON ? event : undefined;
  });
  picture.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last || pressed && apart(event, pressed) < CLICK_SLACK) return;
    pressed = undefined;
    pilot.held = true;
    drag(event, last);
    pointers.set(event.pointerId, event);
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    picture.addEventListener(type, (event) => {
      const { left, top, width, height } = picture.getBoundingClientRect();
      if (pressed && type === "pointerup") click((event.x - left) / width, (event.y - top) / height);
      pressed = undefined;
      pointers.delete(event.pointerId);
      pilot.held &&= pointers.size > 0;
    });
  }
  picture.addEventListener("wheel", (event) => {
    event.preventDefault();
    retireMessage();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS);
    pilot.moveAboutPivot((camera) => zoom(camera, 2 ** (pixels / WHEEL_DOUBLING)));
  }, { passive: false });
  picture.addEventListener("contextmenu", (event) => event.preventDefault());
}
