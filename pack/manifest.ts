// What npm needs beyond the modules: a command, exact versions, and types that stand alone.
import { join } from "node:path";
import { NPM_FLAGS, PERMISSIONS } from "../src/cli/deno.ts";
import { ROOT } from "../src/cli/terminal.ts";
import { HOST } from "../src/cli/view/server.ts";

const COMMAND = "bin/sundial.js";
const OLDEST_NODE = 20;
/** The shadow node uses some of three.js's internals, so the range ends at the newest release that CI has run. */
const PEERS = { "three": ">=0.187.0 <0.189.0", "@types/three": ">=0.187.0" };

const readJson = (path: string) => JSON.parse(Deno.readTextFileSync(path));

/** The Deno that `./task` installs, and so the one that the project is tested with. */
const pinnedDeno = (): string => /^PINNED_DENO=(\S+)/m.exec(Deno.readTextFileSync(join(ROOT, "task")))![1];

export function addCommand(folder: string): void {
  Deno.mkdirSync(join(folder, "bin"));
  Deno.copyFileSync(new URL("sundial.js", import.meta.url), join(folder, COMMAND));
  const flags = { always: [...PERMISSIONS, ...NPM_FLAGS], view: [`--allow-net=${HOST}`] };
  Deno.writeTextFileSync(join(folder, "bin", "flags.json"), JSON.stringify(flags));
}

/** `deno pack` widens each version to a range. */
export function completeManifest(folder: string): void {
  const path = join(folder, "package.json");
  const { dependencies, ...manifest } = readJson(path);
  const { imports } = readJson(join(ROOT, "deno.json"));
  const pinned = Object.keys(dependencies).filter((name) => !(name in PEERS)).map((
    name,
  ) => [name, imports[name].split("@").at(-1)]);
  const complete = {
    ...manifest,
    description: "Cascaded shadow maps on WebGPU, measured against ray-traced truth",
    bin: { sundial: COMMAND },
    engines: { node: `>=${OLDEST_NODE}` },
    dependencies: { ...Object.fromEntries(pinned), deno: pinnedDeno() },
    peerDependencies: PEERS,
    peerDependenciesMeta: Object.fromEntries(Object.keys(PEERS).map((name) => [name, { optional: true }])),
  };
  Deno.writeTextFileSync(path, `${JSON.stringify(complete, null, 2)}\n`);
}

/** The pass is `Disposable`, which TypeScript knows of only if it is told. */
export function completeTypes(folder: string): void {
  const path = join(folder, "src", "shadows", "mod.d.ts");
  Deno.writeTextFileSync(path, `/// <reference lib="esnext.disposable" />\n${Deno.readTextFileSync(path)}`);
}
