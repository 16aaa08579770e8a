// The camera, the time and the sun.
import { sunAngles, sunFrom } from "../input/moves.ts";
import type { Pilot } from "../input/pilot.ts";
import type { Player } from "../input/player.ts";
import type { Paths } from "../scene/paths.ts";
import { CAMERA_FIELDS, type State, type Store, without } from "../state/state.ts";
import type { Controls, Options } from "./controls.ts";

const DEGREE = Math.PI / 180;
const FREE = "free";
const MADE_UP = ["walk", "overview"];

/** A choice in the list is a change to the state, as JSON. */
const choiceOf = (change: Pick<State, "camera" | "path">): string => JSON.stringify(change);

function cameraOptions(pilot: Pilot, paths: Paths): Options {
  const names = pilot.now?.world.scene.cameras?.map(({ name }) => name) ?? [];
  // An index serves where a name would pick another camera.
  const own = names.map((name, i) => names.indexOf(name) === i ? [name, name] : [`${name} (${i})`, `${i}`]);
  const madeUp = MADE_UP.filter((name) => !names.includes(name)).map((name) => [`${name} (made up)`, name]);
  return [
    ["(the scene's default)", choiceOf({})],
    ["(your own)", FREE],
    ...[...own, ...madeUp].map(([label, camera]) => [label, choiceOf({ camera })] as const),
    ...paths.names.map((path) => [`${path} (file)`, choiceOf({ path })] as const),
  ];
}

function addSun(folder: Controls, store: Store, pilot: Pilot): void {
  const angles = () => sunAngles(pilot.now?.view.sun ?? [0, -1, 0]);
  const sliders = [["Sun's bearing", -180, 180], ["Sun's height", 0, 90]] as const;
  sliders.forEach(([label, min, max], axis) =>
    folder.slider(
      {
        label,
        get: () => Math.round(angles()[axis] / DEGREE * 10) / 10,
        set(degrees) {
          const [bearing, height] = angles().with(axis, degrees * DEGREE);
          store.update({ sun: sunFrom([bearing, height]) });
        },
      },
      min,
      max,
      0.1,
    )
  );
  const reset = folder.button("Back to the scene's sun", () => store.update({ sun: undefined }));
  folder.watch(() => reset.show(store.state.sun !== undefined));
}

export function addView(panel: Controls, store: Store, pilot: Pilot, player: Player, paths: Paths): void {
  const folder = panel.folder("Camera and sun");
  folder.list({
    label: "Camera",
    get() {
      const { eye, camera, path } = store.state;
      return eye ? FREE : choiceOf({ camera, path });
    },
    set: (choice) =>
      choice === FREE
        ? pilot.move((camera) => camera)
        : store.update({ ...without(CAMERA_FIELDS), ...JSON.parse(choice) }),
  }, () => cameraOptions(pilot, paths));
  const play = folder.button(() => player.playing ? "Pause" : "Play", () => player.toggle());
  const time = folder.slider(
    { label: "Time", get: () => store.state.time ?? 0, set: (time) => store.update({ time }) },
    0,
    1,
    0.001,
  );
  let duration: number | undefined;
  folder.watch(() => {
    if (duration === (duration = player.duration)) return;
    play.enable(duration > 0);
    time.enable(duration > 0).max(duration || 1).updateDisplay();
  });
  const fov = folder.slider(
    {
      label: "Field of view",
      get: () => Math.round(pilot.now?.view.camera.fov ?? 0),
      set: (fov) => store.update({ fov }),
    },
    10,
    120,
    1,
  );
  folder.watch(() => fov.enable(pilot.now?.view.camera.ortho === undefined));
  folder.slider({ label: "Flying speed", get: () => pilot.pace, set: (pace) => pilot.pace = pace }, 0.1, 5, 0.1);
  addSun(folder, store, pilot);
}
