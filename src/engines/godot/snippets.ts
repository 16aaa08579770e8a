import type { Snippet } from "../engine.ts";
import { type Godot, LIGHT, PROJECT } from "./parameters.ts";

function literalOf(name: keyof Godot, values: Godot): string {
  return name === "directional_shadow_mode" ? `SHADOW_${values[name].toUpperCase()}` : String(values[name]);
}

/** `suited` names the release and the renderer. */
export function snippets(values: Godot, suited: string): Snippet[] {
  const lines = (parameters: object, lineOf: (name: string, literal: string) => string) =>
    (Object.keys(parameters) as (keyof Godot)[]).map((name) => lineOf(name, literalOf(name, values)));
  const script = [
    `# For ${suited}.`,
    "# Attach this to the sun, or type the values into its inspector.",
    "extends DirectionalLight3D",
    "",
    "func _ready() -> void:",
    "\tshadow_enabled = true",
    ...lines(LIGHT, (name, literal) => `\t${name} = ${literal}`),
  ];
  const project = [
    "; In project.godot. Phones read size.mobile and soft_shadow_filter_quality.mobile instead.",
    "[rendering]",
    ...lines(PROJECT, (name, literal) => `lights_and_shadows/directional_shadow/${name}=${literal}`),
  ];
  return [{ language: "GDScript", code: script.join("\n") }, {
    language: "Project settings",
    code: project.join("\n"),
  }];
}
