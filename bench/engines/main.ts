// `check-engines`: each model beside the engine itself, which runs the snippet that `tune` prints.
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { command, type DrawFlags, sceneFrom, withDrawFlags } from "../../src/cli/flags.ts";
import { EXIT, note, print, runProgram, warn, withoutSeparator } from "../../src/cli/terminal.ts";
import * as parse from "../../src/cli/values.ts";
import { BUILT_IN_SCENES } from "../../src/demos/mod.ts";
import { engineNamed, resolveEngine } from "../../src/engines/config.ts";
import { ENGINE_NAMES, type EngineName, ENGINES } from "../../src/engines/engines.ts";
import { InputError } from "../../src/errors.ts";
import { writeWhole } from "../../src/files.ts";
import { Gpu } from "../../src/gpu/device.ts";
import { encodeMaskPng } from "../../src/report/draw/png.ts";
import { changeFigure, flipFigure, percentFigure } from "../../src/report/figures/format.ts";
import { figuresTable, tableText } from "../../src/report/text/table.ts";
import { Study } from "../../src/study/study.ts";
import { plainScene } from "../peers/plain_scene.ts";
import { casesFor } from "./cases.ts";
import { compareMasks, compareSearches, type Comparison } from "./compare.ts";
import { openGodot, readGodot } from "./godot.ts";
import { launch } from "./pages.ts";
import type { RealEngine, Subject } from "./real.ts";
import { subjectOf } from "./subject.ts";

interface CheckFlags extends DrawFlags {
  scene?: string[];
  only?: EngineName[];
  searchMb?: number;
  masks?: string;
}

const MASK_TITLES = ["Scene", "Engine", "Case", "Wrong %", "Model's", "Mean error %", "Model's", "Same side %", ""];
const SEARCH_TITLES = ["Scene", "Engine", "Its own search", "Trials", "Tuned by the model", "Change", ""];

const verdictOf = (passed: boolean): string => passed ? "ok" : "FAILED";

const figuresOf = ({ real, model, agreement, acne, passed }: Comparison): string[] => [
  ...[real.wrong, model.wrong, real.meanError, model.meanError].map(percentFigure),
  `${acne ? "acne, " : ""}${agreement.toFixed(2)}`,
  verdictOf(passed),
];

/** The engines to check, each with how to open it. The libraries take seconds to load, and are loaded when needed. */
async function openersFor(godot: string | undefined, only: EngineName[] | undefined, owned: AsyncDisposableStack) {
  const files = godot === undefined ? undefined : await readGodot(godot);
  let started: Promise<Browser> | undefined;
  const browser = () =>
    started ??= launch().then(({ browser, renderer }) => {
      note(`Chromium draws with ${renderer}`);
      return owned.adopt(browser, () => browser.close());
    });
  const openers: Partial<Record<EngineName, (subject: Subject) => Promise<RealEngine>>> = {
    "three-csm": async (subject) => (await import("./three.ts")).openThree(subject, "csm"),
    "three-sun": async (subject) => (await import("./three.ts")).openThree(subject, "sun"),
    "babylon": async (subject) => (await import("./babylon.ts")).openBabylon(subject),
    "playcanvas": async (subject) => (await import("./playcanvas.ts")).openPlayCanvas(subject, await browser()),
    "godot-compat": files && (async (subject) => openGodot(subject, await browser(), files)),
  };
  const missing = only?.find((engine) => !openers[engine]);
  if (missing) {
    const fix = ENGINES[missing].checked ? "Give the folder of a Godot web build." : "Leave it out.";
    throw new InputError(`${ENGINES[missing].title} cannot be run here. ${fix}`);
  }
  if (!files && !only) warn("Godot is left out. Give the folder of a web build to check it too.");
  return (only ?? ENGINE_NAMES).flatMap((engine) => openers[engine] ? [{ engine, open: openers[engine] }] : []);
}

async function check(godot: string | undefined, flags: CheckFlags): Promise<void> {
  await using owned = new AsyncDisposableStack();
  const openers = await openersFor(godot, flags.only, owned);
  const maskRows: string[][] = [];
  const searchRows: string[][] = [];
  for (const name of flags.scene ?? Object.keys(BUILT_IN_SCENES)) {
    const loaded = await sceneFrom(name, flags);
    const scene = plainScene(loaded, flags.time ?? 0, warn);
    using gpu = await Gpu.open(flags);
    using study = await Study.open(gpu, scene, flags.size);
    const { subject, shot } = subjectOf(study.stage, loaded, flags);
    for (const { engine, open } of openers) {
      note(`${scene.name}: ${ENGINES[engine].title}`);
      await using real = await open(subject);
      for (const [i, set] of casesFor(subject.cameras[0].far)[engine]!.entries()) {
        const comparison = await compareMasks(study, shot, real, resolveEngine(engine, { set }));
        maskRows.push([scene.name, engine, i === 0 ? "defaults" : `${i}`, ...figuresOf(comparison)]);
        if (flags.masks === undefined) continue;
        const png = await encodeMaskPng(...subject.size, comparison.masks.real);
        await writeWhole(join(flags.masks, `${scene.name}-${engine}-${i}.png`), png);
      }
      if (flags.searchMb === undefined) continue;
      const { searched, trials, tuned, passed } = await compareSearches(study, shot, real, {
        engine,
        budgetMb: flags.searchMb,
      });
      const figures = [flipFigure(searched), `${trials}`, flipFigure(tuned), changeFigure(tuned / searched)];
      searchRows.push([scene.name, engine, ...figures, verdictOf(passed)]);
    }
  }
  print(tableText(figuresTable(MASK_TITLES, maskRows, 3)));
  if (searchRows.length > 0) {
    print(`\nFLIP in the engine itself:\n${tableText(figuresTable(SEARCH_TITLES, searchRows, 2))}`);
  }
  if ([...maskRows, ...searchRows].some((row) => row.at(-1) !== verdictOf(true))) Deno.exitCode = EXIT.missed;
}

await runProgram(() => {
  const program = command("check-engines", "Compare each engine's model with the engine itself")
    .argument("[godot]", "The folder of a Godot 4 web export, with index.js and index.wasm")
    .option(
      "--scene <scene>",
      "A built-in name or a file; may be repeated (default: the built-in scenes)",
      parse.repeated(String),
    )
    .option("--only <engine>", "Check only this engine; may be repeated", parse.repeated(engineNamed))
    .option(
      "--search-mb <MiB>",
      "Also tune each model in this memory, and search the engine itself",
      parse.number("search-mb", "16"),
    )
    .option("--masks <folder>", "Write the mask that the engine drew for each case");
  for (const option of withDrawFlags(command("shared", "")).options) {
    if (option.helpGroupHeading === "Scene and view:") program.addOption(option);
  }
  return program.action(check).parseAsync(withoutSeparator(Deno.args), { from: "user" });
});
