// Godot's Compatibility renderer itself, from a web build, in Chromium.
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { InputError } from "../../src/errors.ts";
import { fileProblem } from "../../src/files.ts";
import script from "./godot_main.gd" with { type: "text" };
import { packOf } from "./godot_pack.ts";
import { type Files, fromBase64, openPage, subjectJson } from "./pages.ts";
import type { RealEngine, Subject } from "./real.ts";

const PAGE = `<canvas id="canvas" width="16" height="16"></canvas>
<script src="/index.js"></script>
<script>
  const ready = new Promise((resolve, reject) => {
    window.started = resolve;
    window.failed = reject;
    const onPrintError = (line) => /^(SCRIPT|SHADER) ERROR/.test(line) && window.failed(new Error(line));
    const engine = new Engine({ executable: "index", mainPack: "subject.pck", canvasResizePolicy: 0, onPrintError });
    engine.startGame({ args: ["--audio-driver", "Dummy"] }).catch(reject);
  });
  async function mask(code) {
    const drawWith = await ready;
    return await new Promise((resolve, reject) => {
      Object.assign(window, { drawn: resolve, failed: reject });
      drawWith(code);
    });
  }
</script>`;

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

/** The engine's files in the folder of a web export. */
export async function readGodot(folder: string): Promise<Files> {
  const read = (name: string) =>
    Deno.readFile(join(folder, name)).catch((error) => {
      throw new InputError(
        `Cannot read ${join(folder, name)}: ${fileProblem(error)}. Give the folder of a Godot 4 web export, without ` +
          "threads, that is named index.",
      );
    });
  return {
    "/index.js": ["text/javascript", await read("index.js")],
    "/index.wasm": ["application/wasm", await read("index.wasm")],
  };
}

/** The renderer writes sRGB, by a curve with no linear toe. */
const linear = (byte: number): number => byte === 0 ? 0 : Math.round(255 * ((byte / 255 + 0.055) / 1.055) ** 2.4);

export function openGodot(subject: Subject, browser: Browser, engine: Files): RealEngine {
  const json = subjectJson(subject, true);
  const owned = new AsyncDisposableStack();
  /** Project settings are read once, so each set of them gets an engine of its own. */
  const pages = new Map<string, ReturnType<typeof openPage>>();
  const start = async (settings: string) => {
    const pack = packOf({
      "project.godot": `${PROJECT}${settings}\n`,
      "main.tscn": SCENE,
      "main.gd": script,
      "subject.json": json,
    });
    const files: Files = { ...engine, "/": ["text/html", PAGE], "/subject.pck": ["application/octet-stream", pack] };
    return owned.use(await openPage(browser, files));
  };
  return {
    async mask([{ code }, { code: settings }]) {
      const { page } = await pages.getOrInsertComputed(settings, start);
      return fromBase64(await page.evaluate(`mask(${JSON.stringify(code)})`)).map(linear);
    },
    [Symbol.asyncDispose]: () => owned.disposeAsync(),
  };
}
