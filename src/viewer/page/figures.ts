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

export function showAbout({ world: { scene }, state }: Showing, { name, software }: AdapterInfo): void {
  const count = counted(triangles.of([scene], () => triangleCount(scene)), "triangle");
  const adapter = software ? `${name} (software)` : name;
  document.title = `${scene.name} · Sundial`;
  byId("about").textContent = [scene.name, count, adapter].join(" · ");
  byId("legend").replaceChildren(...legendOf(state));
}

const cell = (text: string, className = "") => element("td", { className }, text);

/** A narrow window has no room for the columns that are `minor`. */
const COLUMNS = [["Frame"], ["Memory"], ["FLIP"], ["Wrong"], ["False shadow", "minor"], ["False light", "minor"]];

function scoreCells({ score }: Reading, { frozen, noScore }: State): HTMLElement[] {
  if (!score) {
    const why = frozen ? "Frozen: not scored" : noScore ? "Not scored" : "Scored at rest";
    return [element("td", { className: "muted", colSpan: 2 }, why), cell("", "minor"), cell("", "minor")];
  }
  const parts = [score.falseShadow, score.falseLight].map((percent) => cell(`${figure(percent)}%`, "minor"));
  return [cell(figure(score.flip), "flip"), cell(`${figure(score.wrong)}%`, "wrong"), ...parts];
}

function row(reading: Reading, letter: string, state: State): HTMLElement {
  const { config, shadowBytes, times } = reading;
  const title = `${letter}: ${titleOf(config)}`;
  return element(
    "tr",
    { ariaLabel: `Figures of ${letter}` },
    element("th", { scope: "row", title }, title),
    cell(times ? `${figure(times.frameMs)} ms` : "–"),
    cell(`${figure(shadowBytes / MIB)} MiB`),
    ...scoreCells(reading, state),
  );
}

function details({ times, cascades = [] }: Reading, letter: string): HTMLElement {
  const passes = Object.entries(sumNumbered(times?.passMs ?? null) ?? {}).map(([name, ms]) => `${name} ${figure(ms)}`);
  const ranges = cascades.map(({ near, far }, i) =>
    swatch(`color(srgb ${TINTS[i].join(" ")})`, far > near ? `${figure(near)}–${figure(far)}` : "empty")
  );
  return element(
    "div",
    {},
    line("passes", passes.length > 0 && `${letter}'s passes, ms:`, ...passes),
    line("cascades", ranges.length > 0 && `${letter}'s cascades:`, ...ranges),
  );
}

export function showFigures(halves: readonly Half[], state: State): void {
  const readings = halves.flatMap(({ reading }) => reading ?? []);
  const heads = COLUMNS.map(([title, className = ""]) => element("th", { scope: "col", className }, title));
  byId("figures").replaceChildren(
    element("tr", {}, cell(`Drawn at ${readings[0].size.join("×")}`), ...heads),
    ...readings.map((reading, i) => row(reading, "AB"[i], state)),
  );
  byId("caveats").textContent = caveatsFor(readings.map(({ config }) => config)).join(" ");
  byId("details").replaceChildren(...readings.map((reading, i) => details(reading, "AB"[i])));
}
