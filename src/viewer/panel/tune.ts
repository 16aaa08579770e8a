// The controls that say what to tune, for which views and within what limit.
import type { EngineName } from "../../engines/engines.ts";
import { stagingOf } from "../../engines/model/snippets.ts";
import { InputError } from "../../errors.ts";
import { MOST_TRIALS as ENGINE_TRIALS } from "../../study/tune/engine/tuner.ts";
import { type Look, LOOKS } from "../../study/tune/search.ts";
import { MOST_TRIALS as OWN_TRIALS } from "../../study/tune/tuner.ts";
import type { Pilot } from "../input/pilot.ts";
import type { Player } from "../input/player.ts";
import type { Store } from "../state/state.ts";
import type { Subject } from "../tune/request.ts";
import type { Tuner } from "../tune/tuner.ts";
import { type Controls, type Options, plainly } from "./controls.ts";
import { Outcome } from "./outcome.ts";
import type { Recorder } from "./recorder.ts";
import { linear, logarithmic } from "./scales.ts";
import { DRAWERS, OWN } from "./shadows.ts";

const MEBIBYTES = linear(-2, 9, 1).flatMap((power) => [2 ** power, 1.5 * 2 ** power]).concat(1024);

/** For each kind of limit: the goal that it gives, the label of its slider, where that starts, and its scale. */
const GOALS = {
  budgetMb: { goal: "Least error, limited memory", label: "Memory, MiB", usual: 16, scale: MEBIBYTES },
  budgetMs: { goal: "Least error, limited time", label: "Frame time, ms", usual: 16, scale: logarithmic(0.1, 5000) },
  maxWrong: {
    goal: "Fastest, limited wrong pixels",
    label: "Wrong pixels, %",
    usual: 1,
    scale: logarithmic(0.001, 50),
  },
  maxFlip: { goal: "Fastest, limited FLIP", label: "Mean FLIP", usual: 0.02, scale: logarithmic(0.0001, 0.5) },
};
type Goal = keyof typeof GOALS;

const TRIALS = linear(1, 500, 1).filter((count) => count <= 32 || count % 4 === 0);
const DIVISORS: Options = [["The picture's", "1"], ["Half of it, for speed", "2"]];

const BRIEF = "This searches for the best settings, and puts the winner in B.";
const SLOW = "This adapter is software, so a search takes minutes. Fewer trials or a smaller size are quicker.";

function subjectsOf(pilot: Pilot, { paths }: Recorder): Options {
  const { now } = pilot;
  const hasPath = now && !now.state.eye && now.state.path === undefined && now.world.pathLength(now.state) > 0;
  const subjects: [string, Subject][] = [
    ["This view", "view"],
    ...hasPath ? [["The camera's whole path", "camera"] as [string, Subject]] : [],
    ...paths.names.map((path): [string, Subject] => [path, { path }]),
  ];
  return subjects.map(([label, subject]) => [label, JSON.stringify(subject)]);
}

export function addTune(
  page: Controls,
  store: Store,
  pilot: Pilot,
  player: Player,
  recorder: Recorder,
  tuner: Tuner,
): void {
  const form = {
    subject: "",
    goal: "budgetMb" as Goal,
    look: "smooth" as Look,
    divisor: "1",
    keep: false,
    figure: true,
  };
  const limits: Partial<Record<Goal, number>> = {};
  const trials = { engine: ENGINE_TRIALS, own: OWN_TRIALS };
  const changing = <T>(change: (value: T) => void) => (value: T) => {
    change(value);
    page.refresh();
  };
  const field = <Name extends keyof typeof form>(name: Name) => ({
    get: () => form[name],
    set: changing((value: unknown) => Object.assign(form, { [name]: value })),
  });

  // What is tuned follows what A is drawn as, until the user picks another.
  let [engine, engineOfA] = [store.state.a.engine, store.state.a.engine];
  page.watch(() => engineOfA !== (engineOfA = store.state.a.engine) && (engine = engineOfA));
  page.list({
    label: "Settings of",
    get: () => engine ?? OWN,
    set: changing((name: string) => engine = name === OWN ? undefined : name as EngineName),
  }, () => DRAWERS);

  const subjects = () => subjectsOf(pilot, recorder);
  const subject = () => (subjects().find(([, value]) => value === form.subject) ?? subjects()[0])[1];
  recorder.onSaved = (path) => form.subject = JSON.stringify({ path });
  page.list({
    label: "For",
    help: "Settings that are tuned for a path hold for more views",
    ...field("subject"),
    get: subject,
  }, subjects);
  page.list({ label: "Goal", ...field("goal") }, () => Object.entries(GOALS).map(([key, { goal }]) => [goal, key]));
  const limit = () => limits[form.goal] ?? GOALS[form.goal].usual;
  page.rebuilt("", () => form.goal, (folder) => {
    const { label, scale } = GOALS[form.goal];
    folder.number({ label, get: limit, set: changing((value: number) => limits[form.goal] = value) }, () => scale);
  });
  page.list({
    label: "Edges",
    help: "smooth hides the maps' texels; sharp lets their steps show, for the least error",
    ...field("look"),
  }, () => plainly(LOOKS));
  const kind = () => engine ? "engine" : "own";
  page.number({
    label: "Trials",
    help: "The most configurations that the search tries",
    get: () => trials[kind()],
    set: changing((count: number) => trials[kind()] = Math.round(count)),
  }, () => TRIALS);
  page.list({ label: "Image size", ...field("divisor") }, () => DIVISORS);
  const keep = page.toggle({
    label: "Keep A's changes",
    help: "Search only what you have not set in A",
    ...field("keep"),
  });
  const figure = page.toggle({
    label: "Stand a figure",
    help: "Put a person in the sunlight, so that a gap between feet and shadow counts against a bias",
    ...field("figure"),
  });
  page.watch(() => {
    keep.show(engine === store.state.a.engine);
    figure.show(!!engine);
  });

  const outcome = new Outcome(page, store, tuner.software ? `${BRIEF} ${SLOW}` : BRIEF);
  const buttons = page.row();
  recorder.addButton(buttons);
  buttons.button("Start tuning", async () => {
    if (recorder.recording) throw new InputError("A path is still being recorded. Save it, and then tune.");
    if (player.playing) player.toggle();
    if (store.state.frozen) pilot.freeze(false);
    const { now } = pilot;
    if (!now) return;
    const findings = await tuner.tune({
      ...form,
      engine,
      subject: JSON.parse(subject()),
      budget: { [form.goal]: limit() },
      trials: trials[kind()],
      divisor: Number(form.divisor),
    });
    if (findings) outcome.show(findings, stagingOf(now.world.scene, findings.sun ?? now.view.sun));
  }).domElement.classList.add("primary");
}
