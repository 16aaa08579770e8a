// The camera, the time and the sun.
import { sunAngles, sunFrom } from "../input/moves.ts";
import type { Pilot } from "../input/pilot.ts";
import type { Player } from "../input/player.ts";
import { Last } from "../last.ts";
import type { Paths } from "../scene/paths.ts";
import { CAMERA_FIELDS, type State, type Store, without } from "../state/state.ts";
import type { Controls, Options } from "./controls.ts";
import type { Recorder } from "./recorder.ts";
import { linear, logarithmic } from "./scales.ts";

const DEGREE = Math.PI / 180;
const FREE = "free";
const MADE_UP = ["walk", "overview"];
const TIME_STOPS = 200;
const FIELDS_OF_VIEW = linear(10, 120, 1);
const PACES = logarithmic(0.1, 10);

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
  sliders.forEach(([label, min, max], axis) => {
    const scale = linear(min, max, 1);
    folder.number({
      label,
      get: () => Math.round(angles()[axis] / DEGREE * 10) / 10,
      set(degrees) {
        const [bearing, height] = angles().with(axis, degrees * DEGREE);
        store.update({ sun: sunFrom([bearing, height]) });
      },
    }, () => scale);
  });
  const reset = folder.button("Back to the scene's sun", () => store.update({ sun: undefined }));
  folder.watch(() => reset.show(store.state.sun !== undefined));
}

export function addView(panel: Controls, store: Store, pilot: Pilot, player: Player, recorder: Recorder): void {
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
  }, () => cameraOptions(pilot, recorder.paths));
  const buttons = folder.row();
  const play = buttons.button(() => player.playing ? "Pause" : "Play", () => player.toggle());
  recorder.addButton(buttons);
  const times = new Last<number[]>();
  const time = folder.number(
    { label: "Time", get: () => store.state.time ?? 0, set: (time) => store.update({ time }) },
    () => times.of([player.duration], () => linear(0, player.duration || 1, (player.duration || 1) / TIME_STOPS)),
  );
  const fov = folder.number({
    label: "Field of view",
    get: () => Math.round(pilot.now?.view.camera.fov ?? 0),
    set: (fov) => store.update({ fov }),
  }, () => FIELDS_OF_VIEW);
  folder.watch(() => {
    for (const control of [play, time]) control.enable(player.duration > 0);
    fov.enable(pilot.now?.view.camera.ortho === undefined);
  });
  folder.number({ label: "Flying speed", get: () => pilot.pace, set: (pace) => pilot.pace = pace }, () => PACES);
  addSun(folder, store, pilot);
}
