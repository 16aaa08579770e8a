// `track`: the CI gate.
import type { Command } from "commander";
import { trackMarkdown } from "../report/text/track_markdown.ts";
import { readResults } from "../study/results/results_file.ts";
import { compareResults } from "../study/track/track.ts";
import { command } from "./flags.ts";
import { EXIT, note, print, warn } from "./terminal.ts";

async function track(
  basePath: string,
  nextPath: string,
  flags: { deterministic?: boolean; strict?: boolean; json?: boolean },
): Promise<void> {
  const base = await readResults(basePath);
  const next = await readResults(nextPath);
  const comparison = compareResults(base, next, !flags.deterministic);
  print(flags.json ? JSON.stringify(comparison) : trackMarkdown(base, next, comparison));
  if (comparison.compared === 0) warn("The two files have no comparable rows, so nothing was checked.");
  const unmatched = comparison.added.length + comparison.removed.length + comparison.incomparable.length;
  if (flags.strict && unmatched > 0) note(`${unmatched} rows have no counterpart to be compared with. Renew the base.`);
  if (comparison.regressed || flags.strict && unmatched > 0) Deno.exitCode = EXIT.missed;
}

export const trackCommand: Command = command("track", "Compare two results, print Markdown, and exit 1 on a regression")
  .argument("<base>", "The results.json to compare against")
  .argument("<new>", "The results.json to check")
  .option("--deterministic", "Compare only error, memory, draws and triangles")
  .option("--strict", "Also exit 1 if a row was added or removed, or its scene has changed")
  .option("--json", "Print the comparison as one line of JSON")
  .action(track);
