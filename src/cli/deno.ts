// How to start Deno again on Sundial's own modules, from a checkout or from an installed package.
import { existsSync } from "node:fs";
import { extname, join, sep } from "node:path";
import { ROOT } from "./terminal.ts";

/** What the installed command runs with. */
export const PERMISSIONS = ["--allow-read", "--allow-write", "--allow-env", "--allow-run"];

/** A package has the modules as JavaScript. */
export const MODULE_EXTENSION: string = extname(import.meta.filename!);

/** Whether npm has installed Sundial, and so its dependencies too. */
export const IS_UNDER_NPM: boolean = ROOT.split(sep).includes("node_modules");

/** Deno is to use what npm has installed, and to heed nothing of the project that it is run in. */
export const NPM_FLAGS = ["--no-config", "--no-lock", "--node-modules-dir=manual"];

/** The flags that resolve the dependencies: by a checkout's `deno.json`, by npm's folders, or as `deno install` does. */
export function dependencyFlags(): string[] {
  const config = join(ROOT, "deno.json");
  if (existsSync(config)) return ["--config", config];
  if (IS_UNDER_NPM) return NPM_FLAGS;
  const { dependencies } = JSON.parse(Deno.readTextFileSync(join(ROOT, "package.json")));
  const imports = Object.entries(dependencies).flatMap(([name, range]) => [
    [name, `npm:${name}@${range}`],
    [`${name}/`, `npm:/${name}@${range}/`],
  ]);
  const map = encodeURIComponent(JSON.stringify({ imports: Object.fromEntries(imports) }));
  return ["--no-config", "--node-modules-dir=none", "--import-map", `data:application/json,${map}`];
}
