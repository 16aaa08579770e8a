// The figures under the picture.
import { caveatsFor } from "../../engines/caveats.ts";
import { triangleCount } from "../../geometry/mesh.ts";
import type { AdapterInfo } from "../../gpu/device.ts";
import { FALSE_LIGHT, FALSE_SHADOW } from "../../report/draw/theme.ts";
import { sumNumbered } from "../../report/figures/passes.ts";
import { counted } from "../../scene/wording.ts";
import type { Half } from "../draw/frames.ts";
import type { Reading } from "../draw/readings.ts";
import { MIB } from "../../gpu/resources.ts";
import type { Showing } from "../input/pilot.ts";
import { Last } from "../last.ts";
import { TINTS } from "../shaders.ts";
import { titleOf } from "../state/configs.ts";
import type { State } from "../state/state.ts";
import { byId, element } from "./dom.ts";

/** Three digits, or all of the whole part, and never an exponent. */
const { format: figure } = new Intl.NumberFormat("en", {
  maximumSignificantDigits: 3,
  maximumFractionDigits: 0,
  roundingPriority: "morePrecision",
});

const span = (...children: (Node | string)[]) => element("span", {}, ...children);
const line = (className: string, ...parts: (Node | string | false | undefined)[]) =>
  element("p", { className }, ...parts.filter((part) => !!part).map((part) => span(part as Node | string)));

function swatch(colour: string, text: string): HTMLElement {
  const square = element("i", { className: "swatch" });
  square.style.background = colour;
  return span(square, text);
}

const hex = (colour: number): string => `#${colour.toString(16).padStart(6, "0")}`;

function legendOf({ show, frozen }: State): (Node | string)[] {
  if (frozen && show !== "maps") return ["Thick lines are slices, thin ones boxes; grey is in no cascade"];
  if (show === "maps") return ["Darker is nearer the sun"];
  if (show === "texels") return ["White is a pixel a texel; orange is coarser, blue finer"];
  if (show !== "errors") return [];
  return [swatch(hex(FALSE_SHADOW), "false shadow"), swatch(hex(FALSE_LIGHT), "false light")];
}

const triangles = new Last<number>();

export function showAbout({ world: { scene }, size, state }: Showing, { name, software }: AdapterInfo): void {
  const count = counted(triangles.of([scene], () => triangleCount(scene)), "triangle");
  const adapter = software ? `${name} (software)` : name;
  document.title = `${scene.name} · Sundial`;
  byId("about").textContent = [scene.name, count, size.join("×"), adapter].join(" · ");
  byId("legend").replaceChildren(...legendOf(state));
}

function scoreLine({ score }: Reading, { frozen, noScore }: State): HTMLElement {
  if (frozen) return line("muted", "Frozen cascades are not timed or scored");
  if (!score) return line("muted", noScore ? "Not scored" : "The error follows once the view rests");
  const { flip, wrong, falseShadow, falseLight } = score;
  return line(
    "score",
    `FLIP ${figure(flip)}`,
    `${figure(wrong)}% wrong`,
    `(${figure(falseShadow)}% false shadow, ${figure(falseLight)}% false light)`,
  );
}

function block(reading: Reading, letter: string, state: State): HTMLElement {
  const { config, size, shadowBytes, times, cascades = [] } = reading;
  const passes = Object.entries(sumNumbered(times?.passMs ?? null) ?? {}).map(([name, ms]) => `${name} ${figure(ms)}`);
  const ranges = cascades.map(({ near, far }, i) =>
    swatch(`color(srgb ${TINTS[i].join(" ")})`, far > near ? `${figure(near)}–${figure(far)}` : "empty")
  );
  return element(
    "section",
    { ariaLabel: `Figures of ${letter}` },
    line(
      "costs",
      element("b", {}, `${letter}: ${titleOf(config)}`),
      times && `${figure(times.frameMs)} ms a frame at ${size.join("×")}`,
      `${figure(shadowBytes / MIB)} MiB of shadows`,
    ),
    line("warning", caveatsFor([config]).join(" ")),
    scoreLine(reading, state),
    line("muted passes", passes.length > 0 && "Passes, ms:", ...passes),
    line("muted cascades", ranges.length > 0 && "Cascades:", ...ranges),
  );
}

export function showFigures(halves: readonly Half[], state: State): void {
  byId("figures").replaceChildren(
    ...halves.flatMap(({ reading }, i) => reading ? [block(reading, "AB"[i], state)] : []),
  );
}
