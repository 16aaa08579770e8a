// Starts the `deno bench` suite, from a checkout or from an installed package.
import { join } from "node:path";
import { dependencyFlags, MODULE_EXTENSION, PERMISSIONS } from "../deno.ts";
import { ROOT } from "../terminal.ts";

/** Deno's table is held back in the result, since progress would break into its lines. */
export function runSuite(args: string[]): Promise<Deno.CommandOutput> {
  const suite = join(ROOT, "bench", `shadows_bench${MODULE_EXTENSION}`);
  return new Deno.Command(Deno.execPath(), {
    args: ["bench", "--no-check", ...PERMISSIONS, ...dependencyFlags(), suite, "--", ...args],
    env: { INIT_CWD: Deno.cwd(), ...Deno.stdout.isTerminal() ? {} : { NO_COLOR: "1" } },
    stdin: "null",
    stdout: "piped",
    stderr: "inherit",
  }).output();
}
