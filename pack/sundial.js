#!/usr/bin/env node
// The npm package's command. Node has no WebGPU, so it runs Sundial on the binary that the `deno` package carries.
import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import process from "node:process";
import { fileURLToPath } from "node:url";

const NO_RUNTIME = 3;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

const require = createRequire(import.meta.url);

function giveUp(error) {
  const [reason] = error.message.split("\n");
  console.error(`error: Deno could not be started: ${reason}. Install Sundial again, with optional dependencies.`);
  process.exit(NO_RUNTIME);
}

/** The package's own launcher would not pass a signal on, and a server would outlive its command. */
function findDeno() {
  try {
    return require("deno/install_api.cjs").runInstall();
  } catch (error) {
    giveUp(error);
  }
}

const flags = require("./flags.json");
const args = process.argv.slice(2);
const main = fileURLToPath(new URL("../src/cli/main.js", import.meta.url));
const deno = spawn(findDeno(), [
  "run",
  "--quiet",
  ...flags.always,
  ...args[0] === "view" ? flags.view : [],
  main,
  ...args,
], {
  stdio: "inherit",
  env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
});
// Windows cannot pass a signal on, and need not: it sends Ctrl-C to all of a console's processes.
for (const signal of SIGNALS) process.on(signal, () => process.platform === "win32" || deno.kill(signal));
deno.on("error", giveUp);
deno.on("exit", (code, signal) => {
  if (!signal) process.exit(code);
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
});
