// The three.js shadow node's cases, from the source, on Deno's adapter.
import { platform } from "./deno_platform.ts";
import { CASES, run } from "./cases/mod.js";

for (const [name, { needsBrowser }] of Object.entries(CASES)) {
  if (!needsBrowser) Deno.test({ name, sanitizeResources: false, sanitizeOps: false, fn: () => run(name, platform) });
}
