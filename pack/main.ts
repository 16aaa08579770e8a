// `./task pack`: builds the npm package, from what `deno pack` makes.
import { join } from "node:path";
import { command } from "../src/cli/flags.ts";
import { note, ROOT, runProgram, withoutSeparator } from "../src/cli/terminal.ts";
import * as parse from "../src/cli/values.ts";
import { BUNDLED, bundlePage } from "../src/cli/view/page_files.ts";
import { InputError } from "../src/errors.ts";
import { checkWritable, writeWhole } from "../src/files.ts";
import { VERSION } from "../src/version.ts";
import { addCommand, completeManifest, completeTypes } from "./manifest.ts";
import { inlineTexts } from "./texts.ts";

async function run(program: string, args: string[], cwd: string): Promise<void> {
  const output = await Promise.try(() => new Deno.Command(program, { args, cwd }).output()).catch(() => {
    throw new InputError(`Packing needs ${program}, which is not on the path. Install it.`);
  });
  if (!output.success) throw new Error(`${program} ${args[0]} failed: ${new TextDecoder().decode(output.stderr)}`);
}

async function pack({ out }: { out: string }): Promise<void> {
  await checkWritable(out);
  const work = await Deno.makeTempDir({ prefix: "sundial-pack-" });
  const folder = join(work, "package");
  try {
    await run(Deno.execPath(), ["pack", "--allow-dirty", "--no-source-maps", "-o", join(work, "plain.tgz")], ROOT);
    await run("tar", ["xzf", "plain.tgz"], work);
    inlineTexts(folder);
    completeTypes(folder);
    addCommand(folder);
    completeManifest(folder);
    await bundlePage(join(folder, BUNDLED));
    // On Windows npm is a batch file, which only cmd.exe runs.
    const [npm, ...args] = Deno.build.os === "windows" ? ["cmd", "/d", "/c", "npm"] : ["npm"];
    await run(npm, [...args, "pack", "--ignore-scripts", "--pack-destination", ".."], folder);
    await writeWhole(out, await Deno.readFile(join(work, `sundial-sundial-${VERSION}.tgz`)));
  } finally {
    await Deno.remove(work, { recursive: true });
  }
  note(`Wrote ${out}`);
}

await runProgram(() =>
  command("pack", "Build the npm package")
    .option("--out <file>", "Where the tarball goes", parse.path("out", ".tgz"), "sundial.tgz")
    .action(pack)
    .parseAsync(withoutSeparator(Deno.args), { from: "user" })
);
