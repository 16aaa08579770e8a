// What the viewer needs from the machine: leave to listen, a browser, and the name that Sundial was started by.
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import { LOCAL_SHELL, shellWord } from "../../shell.ts";
import { dependencyFlags, IS_UNDER_NPM, MODULE_EXTENSION, PERMISSIONS } from "../deno.ts";
import { ROOT, startedByTask } from "../terminal.ts";
import { HOST } from "./server.ts";

/** The program that opens an address, and what goes before that. */
const OPENERS: Readonly<Record<string, string[]>> = {
  darwin: ["open"],
  windows: ["rundll32", "url.dll,FileProtocolHandler"],
};

export const mayListen = (): boolean => Deno.permissions.querySync({ name: "net", host: HOST }).state === "granted";

/**
 * `deno install` gives all the commands one set of permissions, which has no network. This runs the command again with
 * leave for the one address.
 */
export async function rerunWithNetwork(): Promise<never> {
  const main = join(ROOT, "src", "cli", `main${MODULE_EXTENSION}`);
  const args = ["run", "--quiet", ...PERMISSIONS, `--allow-net=${HOST}`, ...dependencyFlags(), main, ...Deno.args];
  const child = new Deno.Command(Deno.execPath(), { args, env: { INIT_CWD: "" } }).spawn();
  if (Deno.build.os !== "windows") {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
      Deno.addSignalListener(signal, () => child.kill(signal));
    }
  }
  Deno.exit((await child.status).code);
}

/** Gives false if it fails. It may not return until the browser is closed. */
export async function openBrowser(url: string): Promise<boolean> {
  const [program, ...args] = OPENERS[Deno.build.os] ?? ["xdg-open"];
  try {
    const options: Deno.CommandOptions = { args: [...args, url], stdin: "null", stdout: "null", stderr: "null" };
    return (await new Deno.Command(program, options).spawn().status).success;
  } catch {
    return false;
  }
}

/** How to run another command from the folder that this one was run in, ready for a shell. */
export function programName(): string {
  if (IS_UNDER_NPM) return "npx sundial";
  if (!startedByTask || !existsSync(join(ROOT, "task"))) return "sundial";
  // Not through task.cmd, since cmd.exe would act on an & or a % in a name, however PowerShell had quoted it.
  if (LOCAL_SHELL === "powershell") {
    return `& ${shellWord(Deno.execPath())} task --quiet --config ${shellWord(join(ROOT, "deno.json"))}`;
  }
  const path = relative(Deno.cwd(), join(ROOT, "task"));
  return shellWord(path.startsWith("..") ? join(ROOT, "task") : `./${path}`);
}
