// Everything that prints or exits. Results go to stdout; progress, warnings and errors to stderr.
import { fileURLToPath } from "node:url";
import { CommanderError } from "commander";
import { GpuError, InputError, nameOptionsAsFlags } from "../errors.ts";
import { plainText } from "../report/text/table.ts";

export const EXIT = { done: 0, missed: 1, badInput: 2, gpu: 3, bug: 70 };

/** The folder that holds `deno.json`, or the installed package. */
export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

export const print = (text: string): void => console.log("%s", text.trimEnd());

/** Not through `console`, which `deno bench` would turn into stdout. */
function writeError(text: string): void {
  for (let rest = new TextEncoder().encode(text); rest.length > 0;) rest = rest.subarray(Deno.stderr.writeSync(rest));
}

export const note = (text: string): void => writeError(`${plainText(text)}\n`);

export const warn = (text: string): void => note(`warning: ${text}`);

/** A command's arguments, less the separator that `deno task NAME -- FLAGS` passes on. */
export const withoutSeparator = (args: string[]): string[] => args[0] === "--" ? args.slice(1) : args;

/** Reports steps of long work, with the time left once that can be guessed. */
export class Progress {
  readonly #start = performance.now();
  #done = 0;

  /** `before` of the `total` steps were done by an earlier run. They are reported in at most `lines` lines. */
  constructor(readonly total: number, readonly before = 0, readonly lines = total) {}

  step(what: string): void {
    const count = this.before + ++this.#done;
    if ((this.total - count) % Math.ceil(this.total / this.lines) > 0) return;
    const seconds = (performance.now() - this.#start) / 1000;
    const left = Math.round(seconds / this.#done * (this.total - count));
    note(`[${count}/${this.total}] ${what}${this.#done > 2 && left >= 5 ? ` (about ${left} s left)` : ""}`);
  }
}

/** Whether `deno task` started this process. */
export let startedByTask = false;

function prepareProcess(): void {
  // `deno task` runs in the project's folder, but relative paths are the caller's. Elsewhere INIT_CWD is another
  // tool's.
  const caller = Deno.env.get("INIT_CWD");
  startedByTask = !!caller && Deno.realPathSync(".") === Deno.realPathSync(ROOT);
  if (startedByTask) Deno.chdir(caller!);
  // Without this, Mesa complains on stderr while it looks for a display that it does not need.
  if (Deno.build.os === "linux" && !Deno.env.get("XDG_RUNTIME_DIR")) Deno.env.set("XDG_RUNTIME_DIR", "/nonexistent");
}

/** Prints an error as one message, and returns its exit code. Only a bug gets a stack trace. */
export function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  // Windows keeps each drive's working folder in a variable such as "=D:", which the tasks have no leave to read.
  const [, drive] = error instanceof Deno.errors.NotCapable && /"=(\w:)"/.exec(error.message) || [];
  if (drive) {
    return explain(new InputError(`A path starts with ${drive} and no backslash. Write it like ${drive}\\scenes.`));
  }
  if (error instanceof InputError || error instanceof GpuError) {
    note(`error: ${error.message}`);
    if (error instanceof InputError) { for (const line of error.details) note(`  ${line}`); }
    return error instanceof GpuError ? EXIT.gpu : EXIT.badInput;
  }
  writeError(`This is a bug in Sundial. Please report it.\n${Deno.inspect(error)}\n`);
  return EXIT.bug;
}

/** Runs a program's main function. */
export async function runProgram(main: () => Promise<unknown>): Promise<void> {
  try {
    nameOptionsAsFlags();
    prepareProcess();
    await main();
  } catch (error) {
    Deno.exit(explain(error));
  }
}
