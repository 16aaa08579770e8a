// `view`: the viewer's page, served or written to a folder.
import { type Command, Option } from "commander";
import type { DrawFlags } from "./flags.ts";
import { sceneCommand } from "./set_up.ts";
import { note, print, warn } from "./terminal.ts";
import * as parse from "./values.ts";
import { mayListen, openBrowser, programName, rerunWithNetwork } from "./view/host.ts";
import { launchFiles } from "./view/launch_files.ts";
import { pageFiles } from "./view/page_files.ts";
import { DEFAULT_PORT, HOST, serve } from "./view/server.ts";
import { checkSiteFolder, writeSite } from "./view/site.ts";

interface ViewFlags extends DrawFlags {
  port?: number;
  open: boolean;
  outDir?: string;
}

async function build(name: string | undefined, flags: ViewFlags, folder: string): Promise<void> {
  await checkSiteFolder(folder);
  const launch = await launchFiles(name, flags, { program: "sundial", published: true });
  await writeSite(new Map([...launch, ...await pageFiles()]), folder);
  for (const content of launch.values()) if ("path" in content) note(`Copied ${content.path}`);
  note(`Wrote ${folder}. Serve it over https, or from this machine.`);
}

async function view(name: string | undefined, flags: ViewFlags): Promise<void> {
  if (flags.outDir !== undefined) return await build(name, flags, flags.outDir);
  if (!mayListen()) return await rerunWithNetwork();
  const launch = await launchFiles(name, flags, { program: programName(), published: false });
  const server = serve(new Map([...launch, ...await pageFiles()]), flags.port);
  const url = `http://${HOST}:${server.addr.port}/`;
  print(url);
  note("Serving the viewer. Press Ctrl-C to stop.");
  if (flags.open && !await openBrowser(url)) warn("No browser could be started. Open that address yourself.");
  await server.finished;
}

export const viewCommand: Command = sceneCommand("view", "Fly through a scene in the browser", (own) =>
  own
    .option(
      "--port <number>",
      `The port to listen on at ${HOST}; 0 for any (default: ${DEFAULT_PORT}, or any if that is taken)`,
      parse.count("port", 65_535, 0),
    )
    .option("--no-open", "Print the address, and start no browser")
    .addOption(
      new Option("--out-dir <folder>", "Write the page and the scene for any file server, and do not serve them")
        .conflicts("port"),
    )).action(view);
