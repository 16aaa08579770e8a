// Only Deno imports a file as text. Node and bundlers need a module.
import { readdirSync } from "node:fs";
import { dirname, join } from "node:path";

const TEXT_IMPORT = /(from ")(\.[^"]+)" with \{\s*type: "text"\s*\}/g;
const SUFFIX = ".text.js";

/** A shader without its comments, which a page would otherwise download. */
const stripped = (shader: string): string =>
  shader.split("\n").map((line) => line.replace(/\/\/.*/, "").trimEnd()).filter((line) => line).join("\n");

/** Replaces each file that the scripts in `folder` import as text with a module that exports the text. */
export function inlineTexts(folder: string): void {
  const texts = new Set<string>();
  for (
    const name of readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".js"))
  ) {
    const script = join(folder, name);
    const inlined = Deno.readTextFileSync(script).replace(TEXT_IMPORT, (_, start, specifier) => {
      texts.add(join(dirname(script), specifier));
      return `${start}${specifier}${SUFFIX}"`;
    });
    Deno.writeTextFileSync(script, inlined);
  }
  for (const path of texts) {
    const text = Deno.readTextFileSync(path);
    Deno.writeTextFileSync(
      path + SUFFIX,
      `export default ${JSON.stringify(path.endsWith(".wesl") ? stripped(text) : text)};\n`,
    );
    Deno.removeSync(path);
  }
}
