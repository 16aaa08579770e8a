// The card for a mesh that has been clicked: its names, and what can be done by each.
import type { Hit } from "../../geometry/rays/probe.ts";
import type { Handle } from "../../scene/roles/names.ts";
import { counted } from "../../scene/wording.ts";
import type { Pilot } from "../input/pilot.ts";
import type { ROLES, State } from "../state/state.ts";
import { byId, element, openCard } from "./dom.ts";

type Role = typeof ROLES[number];

const LONGEST_NAME = 200;

export function closeSelection(): void {
  byId("selection").hidden = byId("marker").hidden = true;
}

/** The change that gives `glob` a role. `--keep-caster` overrules `--skip-caster`, so a name is never in both. */
function assigning(state: State, role: Role, glob: string): Partial<State> {
  const others = (list: Role) => state[list]?.filter((other) => other !== glob) ?? [];
  const casting = role === "skipCaster" || role === "keepCaster";
  return {
    ...casting && { skipCaster: others("skipCaster"), keepCaster: others("keepCaster") },
    [role]: [...others(role), glob],
  };
}

/** `x` and `y` are where the click was, as shares of the picture. */
export function select(pilot: Pilot, { mesh }: Hit, handles: readonly Handle[], x: number, y: number): void {
  const choices = handles.map((_, i) => element("input", { type: "radio", name: "handle", checked: i === 0 }));
  const rows = handles.map(({ kind, name, picks }, i) =>
    element(
      "label",
      {},
      choices[i],
      element("span", { className: "muted" }, ` ${kind} `),
      element("bdi", {}, name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME)}…` : name),
      element("span", { className: "muted" }, picks > 1 ? ` (picks ${picks.toLocaleString("en-US")})` : ""),
    )
  );
  const button = (text: string, role: Role) =>
    element("button", {
      onclick() {
        const { glob } = handles[choices.findIndex(({ checked }) => checked)];
        if (pilot.now) pilot.rearrange(assigning(pilot.now.state, role, glob));
        closeSelection();
      },
    }, text);
  const buttons = [
    button("Hide", "hide"),
    mesh.casts === false ? button("Let it cast", "keepCaster") : button("Stop it casting", "skipCaster"),
    ...mesh.receives === false ? [] : [button("Stop it receiving", "skipReceiver")],
  ];
  const facts = [
    counted(mesh.indices.length / 3, "triangle"),
    ...mesh.casts === false ? ["casts no shadow"] : [],
    ...mesh.receives === false ? ["receives none"] : [],
  ];
  const nameless = element("p", {}, "It has no name that a flag could pick it by.");
  const summary = element("p", { className: "muted" }, facts.join(", "));
  openCard(
    byId("selection"),
    handles.length > 0 ? [...rows, summary, ...buttons] : [nameless, summary],
    closeSelection,
  );
  const marker = byId("marker");
  Object.assign(marker.style, { left: `${100 * x}%`, top: `${100 * y}%` });
  marker.hidden = false;
}
