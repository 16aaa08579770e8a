// `peers`: Sundial beside three.js and Babylon.js, for time and error.
import { command, type DrawFlags, sceneFrom } from "../../src/cli/flags.ts";
import { note, print, runProgram, warn, withoutSeparator } from "../../src/cli/terminal.ts";
import * as parse from "../../src/cli/values.ts";
import { BUILT_IN_SCENES } from "../../src/demos/mod.ts";
import { Gpu } from "../../src/gpu/device.ts";
import { parseSettings, resolveSettings } from "../../src/settings/resolve.ts";
import { VERSION } from "../../src/version.ts";
import { shotOf } from "../../src/views/shots.ts";
import { DEFAULT_SIZE } from "../../src/views/views.ts";
import { runContest } from "./contest.ts";
import { plainScene } from "./plain_scene.ts";
import { withViewFlags } from "./setup.ts";
import { type Standings, standingsOf } from "./standings.ts";
import { type Conditions, runText, standingsText } from "./text.ts";

interface PeersFlags extends DrawFlags {
  rounds: number;
  json?: boolean;
}

const DEFAULT_SCENES = Object.keys(BUILT_IN_SCENES);

async function peers(names: string[], flags: PeersFlags): Promise<void> {
  const { size = DEFAULT_SIZE, time = 0, rounds } = flags;
  const { cascades, mapSize } = resolveSettings(parseSettings({ cascades: flags.cascades, mapSize: flags.mapSize }));
  // Every scene is read first, so that bad input does not wait for minutes of tuning.
  const subjects = [];
  for (const name of names.length > 0 ? names : DEFAULT_SCENES) {
    const scene = await sceneFrom(name, flags);
    subjects.push({ scene: plainScene(scene, time, warn), shot: shotOf(scene, flags) });
  }
  // The libraries take seconds to load.
  const [three, babylon] = await Promise.all([import("./three/peers.ts"), import("./babylon/peers.ts")]);
  const versions = { "Sundial": VERSION, "three.js": three.VERSION, "Babylon.js": babylon.VERSION };
  const options = { peers: [...three.PEERS, ...babylon.PEERS], budget: { cascades, mapSize }, size, rounds };

  const scenes: Standings[] = [];
  let run: Conditions | undefined;
  for (const { scene, shot } of subjects) {
    // A device for each scene frees whatever the libraries hold on to.
    using gpu = await Gpu.open(flags);
    run ??= {
      size,
      cascades,
      mapSize,
      rounds,
      adapter: gpu.adapter,
      versions: { ...versions, Deno: Deno.version.deno },
    };
    const contest = await runContest(gpu, scene, shot, { ...options, note: (text) => note(`${scene.name}: ${text}`) });
    scenes.push(standingsOf(contest));
    if (!flags.json) console.log("%s\n", standingsText(scenes.at(-1)!));
  }
  print(flags.json ? JSON.stringify({ ...run, scenes }) : runText(run!));
}

await runProgram(() => {
  const program = command("peers", "Time and score Sundial beside three.js and Babylon.js, each at its best settings")
    .argument("[scenes...]", `Built-in names, or .gltf or .glb files (default: ${DEFAULT_SCENES.join(" ")})`);
  withViewFlags(program)
    .option("--cascades <count>", "How many maps every renderer has", "4")
    .option("--map-size <texels>", "The side of each map", "1024")
    .option("--rounds <count>", "How many times each renderer is timed", parse.count("rounds", 1000), 15)
    .option("--json", "Print the figures as one line of JSON")
    .action(peers);
  return program.parseAsync(withoutSeparator(Deno.args), { from: "user" });
});
