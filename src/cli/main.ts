#!/usr/bin/env -S deno run --allow-read --allow-write --allow-env --allow-run
/**
 * The `sundial` command.
 *
 * @module
 */
import type { Command } from "commander";
import { VERSION } from "../version.ts";
import { command } from "./flags.ts";
import { runProgram, withoutSeparator } from "./terminal.ts";

/** Loaded on demand, so that each needs only its own permissions and start-up time. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  render: async () => (await import("./render.ts")).renderCommand,
  compare: async () => (await import("./compare.ts")).compareCommand,
  view: async () => (await import("./view.ts")).viewCommand,
  bench: async () => (await import("./bench.ts")).benchCommand,
  tune: async () => (await import("./tune.ts")).tuneCommand,
  track: async () => (await import("./track.ts")).trackCommand,
  report: async () => (await import("./report.ts")).reportCommand,
  doctor: async () => (await import("./doctor.ts")).doctorCommand,
};

await runProgram(async () => {
  const program = command("sundial", "Cascaded shadow maps: what each setting costs, and how wrong it is").version(
    VERSION,
  );
  const args = [...Deno.args.slice(0, 1), ...withoutSeparator(Deno.args.slice(1))];
  const needed = Object.hasOwn(COMMANDS, args[0]) ? [COMMANDS[args[0]]] : Object.values(COMMANDS);
  for (const load of needed) program.addCommand(await load());
  await program.parseAsync(args, { from: "user" });
});
