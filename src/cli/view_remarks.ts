// What a command says about its view: which was chosen, and what keeps it from ranking settings.
import { BUILT_IN_SCENES } from "../demos/mod.ts";
import type { LoadOptions } from "../load/load.ts";
import type { Scene } from "../scene/scene.ts";
import { blindnessLines, type BlindView } from "../study/accuracy/blind_views.ts";
import { describeChoice } from "../views/choice.ts";
import { darknessWarning } from "../views/darkness.ts";
import { chosenCamera, type ViewOptions } from "../views/views.ts";
import { note, warn } from "./terminal.ts";

type Flags = ViewOptions & Omit<LoadOptions, "warn">;

/** Above either of these, casting rays on the CPU would add seconds to every command, unless a walk has paid for it. */
const MANY_TRIANGLES = 1_000_000;
const MANY_INSTANCES = 100_000;

const knownToBeDark = new WeakSet<Scene>();

function isQuickToProbe(scene: Scene, flags: Flags): boolean {
  const camera = chosenCamera(scene, flags);
  if (camera && !scene.cameras?.includes(camera)) return true;
  const triangles = scene.meshes.reduce((sum, { indices }) => sum + indices.length / 3, 0);
  return triangles <= MANY_TRIANGLES && scene.instanceMeshes.length <= MANY_INSTANCES;
}

/** For a file, says which view was chosen, and warns if no sunlight reaches it. */
export function remarkOnView(scene: Scene, flags: Flags): void {
  if (Object.hasOwn(BUILT_IN_SCENES, scene.name)) return;
  const choice = flags.path === undefined && describeChoice(scene, flags);
  const darkness = isQuickToProbe(scene, flags) && darknessWarning(scene, flags);
  if (choice) note(choice);
  if (!darkness) return;
  warn(darkness);
  knownToBeDark.add(scene);
}

/** Warns if the truth has shown a command's one view to be blind, unless `remarkOnView` has said so already. */
export function warnOfBlindView(blind: readonly BlindView[], scene: Scene, flags: Flags): void {
  const isDark = blind.some(({ reason }) => reason === "dark");
  if (isDark && knownToBeDark.has(scene)) return;
  const darkness = isDark && darknessWarning(scene, { ...flags, time: flags.time ?? 0 });
  (darkness ? [darkness] : blindnessLines(blind, 1)).forEach(warn);
}
