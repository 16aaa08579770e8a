// Godot's Compatibility renderer itself, from a web build, in Chromium.
import { join } from "node:path";
import { InputError } from "../../src/errors.ts";
import { fileProblem } from "../../src/files.ts";
import script from "./pages/godot_main.gd" with { type: "text" };
import { packOf } from "./godot_pack.ts";
import type { PageKind } from "./real.ts";

const PAGE = '<canvas id="canvas" width="16" height="16"></canvas><script src="/index.js"></script>';

const SCENE = `[gd_scene format=3]
[ext_resource type="Script" path="res://main.gd" id="1"]
[node name="Main" type="Node3D"]
script = ExtResource("1")
`;

const PROJECT = `config_version=5
[application]
run/main_scene="res://main.tscn"
run/max_fps=20
[rendering]
renderer/rendering_method="gl_compatibility"
`;

/** The page for the web export in `folder`. Throws an `InputError` if there is none. */
export async function godotPage(folder: string): Promise<PageKind> {
  const read = (name: string) =>
    Deno.readFile(join(folder, name)).catch((error) => {
      throw new InputError(
        `Cannot read ${join(folder, name)}: ${fileProblem(error)}. Give the folder of a Godot 4 web export, without ` +
          "threads, that is named index.",
      );
    });
  const engine = { "/index.js": await read("index.js"), "/index.wasm": await read("index.wasm") };
  return {
    files: () => Promise.resolve({ ...engine, "/": PAGE, "/page.js": new URL("pages/godot.js", import.meta.url) }),
    filesFor: ([sun, project], _, level) => ({
      "/project.pck": packOf({
        "project.godot": `${PROJECT}${project?.code ?? ""}\n`,
        "main.tscn": SCENE,
        "main.gd": script,
        "sun.gd": sun?.code ?? "extends DirectionalLight3D\n",
        "level.glb": level,
      }),
    }),
    // The renderer writes sRGB, by a curve with no linear toe.
    linear: (byte) => byte === 0 ? 0 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
  };
}
