// The viewer as a set of files.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../errors.ts";
import { checkWritable, writeWhole } from "../../files.ts";
import type { Bytes } from "../../gltf/source.ts";
import { LAUNCH_FILE } from "../../viewer/launch.ts";

/** A file's bytes, or where it lies on disk. */
export type Content = Bytes | { path: string };

/** Files by their addresses, relative to the page's. */
export type Site = Map<string, Content>;

export const INDEX = "index.html";

/** A scene's files are numbered, so that no name from a model is ever part of an address or a path. */
export const sceneFileName = (index: number): string => `scene-${index}.bin`;

export const encoded = (text: string): Bytes => new TextEncoder().encode(text);

/** Throws now if `writeSite` would fail, or would replace a page that is not a viewer. */
export async function checkSiteFolder(folder: string): Promise<void> {
  if (existsSync(join(folder, INDEX)) && !existsSync(join(folder, LAUNCH_FILE))) {
    throw new InputError(`${folder} already holds another ${INDEX}. Give --out-dir a folder of its own.`);
  }
  await checkWritable(join(folder, INDEX));
}

export async function writeSite(site: Site, folder: string): Promise<void> {
  for (const [name, content] of site) {
    await writeWhole(join(folder, name), "path" in content ? await Deno.readFile(content.path) : content);
  }
  // An earlier scene's files must not be published with this one.
  for (let i = 0; existsSync(join(folder, sceneFileName(i))); i++) {
    if (!site.has(sceneFileName(i))) await Deno.remove(join(folder, sceneFileName(i)));
  }
}
