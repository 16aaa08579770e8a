// Joins the parts of the page together.
import { GpuError, InputError } from "../errors.ts";
import { Gpu } from "../gpu/device.ts";
import { Clock } from "../study/timing/clock.ts";
import { type Audience, Painter, type Status } from "./draw/painter.ts";
import { watchKeys } from "./input/keys.ts";
import { Pilot } from "./input/pilot.ts";
import { Player } from "./input/player.ts";
import { watchPointer } from "./input/pointer.ts";
import { type Launch, LAUNCH_FILE } from "./launch.ts";
import { openFiles } from "./open.ts";
import { watchAddress } from "./page/address.ts";
import { byId } from "./page/dom.ts";
import { watchFiles } from "./page/drop.ts";
import { showAbout, showFigures } from "./page/figures.ts";
import * as messages from "./page/messages.ts";
import { PictureFrame } from "./page/picture.ts";
import { closeSelection, select } from "./page/selection.ts";
import { buildPanel } from "./panel/panel.ts";
import { Library } from "./scene/library.ts";
import { Paths } from "./scene/paths.ts";
import { served } from "./scene/sources.ts";
import type { World } from "./scene/world.ts";
import { type State, Store } from "./state/state.ts";
import { stateOf } from "./state/url.ts";
import { Tuner } from "./tune/tuner.ts";

const STATUSES: Readonly<Record<Status, string>> = {
  drawing: "Drawing…",
  moving: "Moving",
  timing: "Timing…",
  scoring: "Tracing the truth…",
  resting: "At rest",
};

async function fetchLaunch(): Promise<Launch> {
  const launch = await fetch(LAUNCH_FILE, { cache: "no-cache" }).then((response) => response.json()).catch(() => null);
  if (launch) return launch;
  throw new InputError(
    `${LAUNCH_FILE} cannot be had. Start the viewer again, or copy all of its folder to the server.`,
  );
}

/** The address's state, or the flags' if it has none or a bad one. */
function firstState(launched: State): State {
  try {
    return location.hash.length > 1 ? stateOf(location.hash, launched.scene) : launched;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    messages.say(error.message, { isError: true });
    return launched;
  }
}

async function openGpu(state: State): Promise<Gpu | undefined> {
  try {
    const gpu = await Gpu.open({ adapter: state.adapter, optionalFeatures: !state.noOptionalFeatures });
    gpu.device.lost.then(({ message }) => {
      const advice = "The view is kept in the address. If it happens again, ask for smaller maps or a smaller picture.";
      messages.fail("The GPU device was lost", `${message} ${advice}`, true);
    });
    return gpu;
  } catch (error) {
    if (!(error instanceof GpuError)) throw error;
    messages.fail("WebGPU is not available", error.message, true);
  }
}

export async function start(): Promise<void> {
  const { step, attempt } = messages;
  await step("Opening the GPU");
  const launch = await fetchLaunch();
  const launched = stateOf(launch.start, "");
  const store = new Store(firstState(launched));
  const gpu = await openGpu(store.state);
  if (!gpu) return;
  // Nothing is awaited from here until the painter exists, since the parts below call it as soon as events arrive.
  const clock = await Clock.start(gpu);
  const library = new Library(new Paths(launch.path), step, launch.model && served(launch.model, step));
  const pilot = new Pilot(store, () => painter.showing);
  const player = new Player(store, pilot);
  const isFlying = watchKeys(byId("picture"), pilot, () => player.toggle());
  const frame = new PictureFrame(store, gpu.adapter, () => painter.refresh());
  const writeAddress = watchAddress(store, launched.scene);
  let world: World | undefined;
  const page: Audience = {
    step,
    sizeFor: (state) => frame.sizeFor(state),
    isHeld: () => pilot.held || isFlying() || player.playing,
    status(status) {
      if (status === "resting") writeAddress();
      if (status === "moving") closeSelection();
      messages.setStatus(status, STATUSES[status]);
    },
    present(halves, moving) {
      const showing = painter.showing!;
      messages.endProgress();
      messages.clearFailure();
      frame.show(halves, showing.size, moving);
      showAbout(showing, gpu.adapter);
      showFigures(halves, showing.state);
      if (world !== showing.world) {
        messages.showNotes((world = showing.world).notes);
        closeSelection();
      }
      panel.refresh();
    },
    figures: (halves) => showFigures(halves, painter.showing!.state),
    refuse: (error, recovered) => recovered ? messages.say(error.message, { isError: true }) : messages.failWith(error),
  };
  const painter: Painter = new Painter(clock, store, library, page);
  const tuner = new Tuner(painter);
  const panel = buildPanel({ store, library, pilot, player, tuner, launch });
  store.watch(() => page.isHeld() && messages.retireMessage());

  watchPointer(byId("picture"), pilot, isFlying, (x, y) =>
    attempt(async () => {
      const [world, sighting] = await painter.sight(x, y) ?? [];
      const hit = sighting && store.state.show !== "maps" &&
        world!.cast(sighting.origin, sighting.direction, sighting.time, true);
      if (hit) select(pilot, hit, world!.handlesOf(hit.instance), x, y);
      else closeSelection();
    }));
  watchFiles((files) =>
    attempt(async () => {
      if (tuner.running) throw new InputError("A search is running. Stop it, or let it end, and then open the file.");
      await openFiles(files, panel.side(), store, library, pilot);
      painter.refresh(true);
    })
  );
  await painter.run();
}
