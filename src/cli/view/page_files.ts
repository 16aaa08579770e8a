// The page itself, which is the same for every scene.
import { existsSync } from "node:fs";
import { extname, join } from "node:path";
import { InputError } from "../../errors.ts";
import { CODEC_FILES, type CodecFile, codecFile } from "../../gltf/codec_files.ts";
import index from "../../viewer/page/index.html" with { type: "text" };
import panelStyle from "../../viewer/page/panel.css" with { type: "text" };
import pictureStyle from "../../viewer/page/picture.css" with { type: "text" };
import style from "../../viewer/page/style.css" with { type: "text" };
import { dependencyFlags, MODULE_EXTENSION } from "../deno.ts";
import { ROOT } from "../terminal.ts";
import { encoded, INDEX, type Site } from "./site.ts";

/** Never called. `deno pack` takes in a module or a dependency only if something imports it. */
const _PACKED = () => [import("../../viewer/main.ts"), import("@loaders.gl/textures")];

/** Where the npm package keeps the page's scripts, so that running it takes no bundler and no network. */
export const BUNDLED = "viewer";

/** Writes the page's scripts into `folder`. The decoders are apart, and are fetched only for a file that needs them. */
export async function bundlePage(folder: string): Promise<void> {
  const entry = join(ROOT, "src", "viewer", `main${MODULE_EXTENSION}`);
  const options = ["--quiet", "--platform", "browser", "--minify", "--code-splitting", "--outdir", folder];
  const args = ["bundle", ...options, ...dependencyFlags(), entry];
  const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, env: { NO_COLOR: "1" } }).output();
  if (success) return;
  const [reason] = new TextDecoder().decode(stderr).trim().split("\n");
  throw new InputError(`The page could not be bundled. The first time, Deno needs the npm registry for it. ${reason}`);
}

function scriptsIn(folder: string): Site {
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => extname(name) === ".js");
  return new Map(names.map((name) => [name, Deno.readFileSync(join(folder, name))]));
}

async function scripts(): Promise<Site> {
  if (existsSync(join(ROOT, BUNDLED, "main.js"))) return scriptsIn(join(ROOT, BUNDLED));
  const folder = await Deno.makeTempDir({ prefix: "sundial-page-" });
  try {
    await bundlePage(folder);
    return scriptsIn(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** The index comes last, so that a folder which is being written has a page only once it is whole. */
export async function pageFiles(): Promise<Site> {
  const site = await scripts();
  for (const name of Object.keys(CODEC_FILES) as CodecFile[]) site.set(name, new Uint8Array(await codecFile(name)));
  return site.set("style.css", encoded(style + pictureStyle + panelStyle)).set(INDEX, encoded(index));
}
