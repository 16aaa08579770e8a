// `check-engines`: each model beside the engine itself, which runs the snippet that `tune` prints in Chromium.
import { join } from "node:path";
import { command, type DrawFlags, sceneFrom, withDrawFlags } from "../../src/cli/flags.ts";
import { EXIT, note, print, runProgram, warn, withoutSeparator } from "../../src/cli/terminal.ts";
import * as parse from "../../src/cli/values.ts";
import { BUILT_IN_SCENES } from "../../src/demos/mod.ts";
import { engineNamed, type EngineSettings, resolveEngine } from "../../src/engines/config.ts";
import { ENGINE_NAMES, type EngineName, ENGINES } from "../../src/engines/engines.ts";
import { InputError } from "../../src/errors.ts";
import { writeWhole } from "../../src/files.ts";
import { Gpu } from "../../src/gpu/device.ts";
import { encodeMaskPng } from "../../src/report/draw/png.ts";
import { changeFigure, flipFigure, percentFigure } from "../../src/report/figures/format.ts";
import { figuresTable, tableText } from "../../src/report/text/table.ts";
import { Study } from "../../src/study/study.ts";
import { shotOf } from "../../src/views/shots.ts";
import { launch } from "./browser.ts";
import { casesFor } from "./cases.ts";
import { compareMasks, compareSearches, type Comparison } from "./compare.ts";
import { godotPage } from "./godot.ts";
import { checkedScene, levelOf } from "./level.ts";
import { type PageKind, RealEngine } from "./real.ts";
import { takeOf } from "./take.ts";
import { BABYLON_PAGE, FIBER_PAGE, PLAYCANVAS_PAGE, THREE_PAGE } from "./web_engines.ts";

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

/** A page to check an engine in. `suits` picks the cases that it can run. */
interface Check {
  engine: EngineName;
  name: string;
  page: PageKind;
  suits?: (settings: EngineSettings) => boolean;
}

async function checksFor(godot: string | undefined, only: EngineName[] | undefined): Promise<Check[]> {
  const pages: Partial<Record<EngineName, PageKind>> = {
    ...Object.fromEntries(ENGINE_NAMES.filter((name) => name.startsWith("three-")).map((name) => [name, THREE_PAGE])),
    "babylon": BABYLON_PAGE,
    "playcanvas": PLAYCANVAS_PAGE,
    "godot-compat": godot === undefined ? undefined : await godotPage(godot),
  };
  const missing = only?.find((engine) => !pages[engine]);
  if (missing) {
    const fix = ENGINES[missing].checked ? "Give the folder of a Godot web build." : "Leave it out.";
    throw new InputError(`${ENGINES[missing].title} cannot be run here. ${fix}`);
  }
  if (!godot && !only) warn("Godot is left out. Give the folder of a web build to check it too.");
  const fiber = {
    name: "react-three-fiber",
    page: FIBER_PAGE,
    suits: ({ set }: EngineSettings) => set.renderer === "webgl",
  };
  return (only ?? ENGINE_NAMES).flatMap((engine) => [
    ...pages[engine] ? [{ engine, name: engine, page: pages[engine] }] : [],
    ...engine === "three-directional" ? [{ engine, ...fiber }] : [],
  ]);
}

async function check(godot: string | undefined, flags: CheckFlags): Promise<void> {
  const checks = await checksFor(godot, flags.only);
  const { browser, renderer } = await launch();
  await using _ = { [Symbol.asyncDispose]: () => browser.close() };
  note(`Chromium draws with ${renderer}`);
  const maskRows: string[][] = [];
  const searchRows: string[][] = [];
  for (const sceneName of flags.scene ?? Object.keys(BUILT_IN_SCENES)) {
    const loaded = await sceneFrom(sceneName, flags);
    const scene = checkedScene(loaded, flags.time ?? 0, warn);
    const level = await levelOf(scene);
    using gpu = await Gpu.open(flags);
    using study = await Study.open(gpu, scene, flags.size);
    const { take, shot } = takeOf(study.stage, shotOf(loaded, flags));
    for (const { engine, name, page, suits } of checks) {
      await using real = await RealEngine.open(browser, page, level);
      const maskOf = (settings: EngineSettings) => real.mask(settings, take);
      for (const [i, set] of casesFor(take.camera)[engine]!.entries()) {
        const settings = resolveEngine(engine, { set });
        if (suits && !suits(settings)) continue;
        const comparison = await compareMasks(study, shot, maskOf, settings);
        maskRows.push([scene.name, name, i === 0 ? "defaults" : `${i}`, ...figuresOf(comparison)]);
        note(maskRows.at(-1)!.join(" "));
        if (flags.masks === undefined || suits) continue;
        const png = await encodeMaskPng(...take.size, comparison.masks.real);
        await writeWhole(join(flags.masks, `${scene.name}-${engine}-${i}.png`), png);
      }
      if (flags.searchMb === undefined || suits) continue;
      const { searched, trials, tuned, passed } = await compareSearches(study, shot, maskOf, {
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
