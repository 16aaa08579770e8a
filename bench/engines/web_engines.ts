// The pages of the engines that are npm packages. Their scripts are in `pages/`.

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { layoutOf } from "../../src/engines/config.ts";
import type { Snippet } from "../../src/engines/engine.ts";
import type { Files } from "./browser.ts";
import type { PageKind } from "./real.ts";

const script = (name: string): URL => new URL(`pages/${name}`, import.meta.url);

/** The folder of a package whose entry point is `depth` folders down. */
const packageOf = (name: string, depth: number): URL => new URL("../".repeat(depth), import.meta.resolve(name));

const pageWith = (imports: Record<string, string>): string =>
  `<script type="importmap">${JSON.stringify({ imports })}</script><body style="margin: 0">`;

/** One module with all that `entry` imports, but for the packages in `external`. */
async function bundled(entry: string, ...external: string[]): Promise<Uint8Array> {
  const config = fileURLToPath(new URL("../peers/deno.json", import.meta.url));
  const options = ["--quiet", "--platform=browser", "--minify", `--config=${config}`];
  const args = ["bundle", ...options, ...external.map((name) => `--external=${name}`), entry];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return stdout;
}

const library = (name: string, ...external: string[]) => bundled(fileURLToPath(script(name)), ...external);

const fromSrgb = (byte: number): number => byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4;
const fromGamma = (byte: number): number => (byte / 255) ** 2.2;

const COMMON: Files = Object.fromEntries(["frame.js", "three_camera.js"].map((name) => [`/${name}`, script(name)]));
const pasted = ([snippet]: readonly Snippet[]): Files => ({ "/snippet.js": snippet?.code ?? "" });

const THREE_IMPORTS = { "three": "/three/build/three.module.js", "three/addons/": "/three/examples/jsm/" };
const WEBGPU = "/three/build/three.webgpu.js";

export const THREE_PAGE: PageKind = {
  files: () => Promise.resolve({ ...COMMON, "/page.js": script("three.js"), "/three/": packageOf("three", 1) }),
  filesFor(snippets, settings) {
    const forWebGpu = { "three": WEBGPU, "three/webgpu": WEBGPU, "three/tsl": "/three/build/three.tsl.js" };
    const imports = { ...THREE_IMPORTS, ...!layoutOf(settings).webgl && forWebGpu };
    const sun = settings.engine === "three-sun" && snippets.length > 0
      ? 'export { SunLight as Sun } from "three/addons/lights/SunLight.js";'
      : 'export { DirectionalLight as Sun } from "three";';
    return { ...pasted(snippets), "/": pageWith(imports), "/sun.js": sun };
  },
  linear: fromSrgb,
};

export const FIBER_PAGE: PageKind = {
  files: async () => ({
    ...COMMON,
    "/": pageWith({ ...THREE_IMPORTS, "react": "/react.js", "@react-three/fiber": "/react.js" }),
    "/page.js": script("fiber.js"),
    "/three/": packageOf("three", 1),
    "/react.js": await library("react_library.js", "three"),
  }),
  async filesFor([, component], { set }) {
    const folder = await Deno.makeTempDir();
    try {
      const entry = join(folder, "sun.jsx");
      const shadows = `export const shadows = "${set.type === "pcf" ? "percentage" : "basic"}";`;
      await Deno.writeTextFile(entry, `${component?.code ?? ""}\n${shadows}`);
      return { "/snippet.js": await bundled(entry, "three", "react", "@react-three/fiber") };
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  },
  linear: fromSrgb,
};

export const BABYLON_PAGE: PageKind = {
  files: async () => ({
    ...COMMON,
    "/": pageWith({ "@babylonjs/core": "/babylon.js" }),
    "/page.js": script("babylon.js"),
    "/babylon.js": await library("babylon_library.js"),
  }),
  filesFor: pasted,
  linear: fromGamma,
};

export const PLAYCANVAS_PAGE: PageKind = {
  files: () =>
    Promise.resolve({
      ...COMMON,
      "/": pageWith({ playcanvas: "/playcanvas/build/playcanvas.mjs" }),
      "/page.js": script("playcanvas.js"),
      "/playcanvas/": packageOf("playcanvas", 3),
    }),
  filesFor: pasted,
  linear: fromGamma,
};
