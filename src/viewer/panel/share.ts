// What can be taken away from the page: commands, an engine's lines, and settings files.
import type { Config } from "../../engines/config.ts";
import { settingsJson } from "../../study/results/settings_json.ts";
import type { Pilot } from "../input/pilot.ts";
import type { Launch } from "../launch.ts";
import { download } from "../page/dom.ts";
import { say } from "../page/messages.ts";
import { commandsFor, type Paste } from "../state/command.ts";
import type { Controls } from "./controls.ts";

const SETTINGS_FILE = "settings.json";

async function copy(what: string, code: string, remark = ""): Promise<void> {
  // A browser may refuse, and has no clipboard at all for a page that is not secure.
  const copied = await Promise.try(() => navigator.clipboard.writeText(code)).then(() => true, () => false);
  const text = copied ? `Copied ${what}.` : `The browser would not copy ${what}. Copy it from here.`;
  say(`${text} ${remark}`, { code, stay: !copied });
}

export function addCommand(folder: Controls, pilot: Pilot, { program, shell }: Launch): void {
  folder.button("Copy the command", () => {
    const { now } = pilot;
    if (!now) return;
    const remark = now.state.frozen ? "It draws the view that the cascades are frozen at." : "";
    return copy("the command", commandsFor(program, now.state, now.size, shell).join("\n"), remark);
  }, "The command line that draws this picture");
}

/** A button to copy each of what `pastesOf` gives, and one to save the configuration. */
export function addExports(row: Controls, configOf: () => Config, pastesOf: () => Paste[]): void {
  row.button("Save settings", () => {
    download(SETTINGS_FILE, settingsJson(configOf()));
    say("Saved the settings. Drop the file here to open it again, or give it to any command:", {
      code: `--settings ${SETTINGS_FILE}`,
    });
  }, "A file that this page opens, and that the commands take as --settings");
  pastesOf().forEach(({ what }, i) => row.button(`Copy ${what}`, () => copy(what, pastesOf()[i].code)));
}
