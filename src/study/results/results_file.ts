import { z } from "zod";
import { type Config, defaultsOf, engineNamed, parseSet } from "../../engines/config.ts";
import { InputError } from "../../errors.ts";
import { readJson } from "../../json_file.ts";
import { checkVersion } from "../../text.ts";
import { parseSettings, resolveSettings } from "../../settings/resolve.ts";
import { SETTING_NAMES } from "../../settings/settings.ts";
import { type Results, RESULTS_VERSION } from "./results.ts";

const figure = z.number().nonnegative();
const time = z.number().positive();

/** A setting that a file lacks takes its default, and one that this release does not know is kept. */
function configIn(given: Record<string, unknown>): Config {
  const only = (names: readonly string[], values: Record<string, unknown>) =>
    Object.fromEntries(names.map((name) => [name, values[name]]));
  if (given.engine === undefined) {
    return { ...resolveSettings(), ...given, ...parseSettings(only(SETTING_NAMES, given)) };
  }
  const engine = engineNamed(given.engine);
  const defaults = defaultsOf(engine);
  const set = { ...given.set as object };
  return { ...given, engine, set: { ...defaults, ...set, ...parseSet(engine, only(Object.keys(defaults), set)) } };
}

const SETTINGS = z.record(z.string(), z.unknown()).transform((given, context): Config => {
  try {
    return configIn(given);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    context.addIssue(error.message);
    return z.NEVER;
  }
});

const KEY = z.looseObject({ name: z.string(), scene: z.string(), settings: SETTINGS });
const SKIPPED = KEY.extend({ skipped: z.string() });
const MEASURED = KEY.extend({
  frameMs: time,
  intervalMs: z.tuple([figure, time]).nullable().optional(),
  shadowMs: figure.optional(),
  gpuMs: time.nullish(),
  gpuIntervalMs: z.tuple([figure, time]).nullish(),
  shadowGpuMs: figure.nullish(),
  shadowGpuIntervalMs: z.tuple([figure, figure]).nullish(),
  bound: z.enum(["cpu", "gpu"]).optional(),
  gpuSamples: z.array(time).nullish(),
  gpuLoads: z.array(time).nullish(),
  gpuCalibrationMs: z.array(time).nullish(),
  spreadMs: figure,
  encodeMs: figure,
  passMs: z.record(z.string(), figure).nullable(),
  samples: z.array(time).min(1),
  loads: z.array(time).optional(),
  calibrationMs: z.array(time),
  flip: figure.optional(),
  wrong: figure,
  falseShadow: figure,
  falseLight: figure,
  meanError: figure,
  flicker: figure,
  aliasing: figure.optional(),
  sharpAliasing: figure.nullish(),
  traced: figure.nullable(),
  shadowBytes: figure,
  triangles: figure,
  cascades: z.array(
    z.looseObject({ near: figure, far: figure, draws: figure, triangles: figure, pixelsPerTexel: figure.nullable() }),
  ),
  sameAs: z.string().optional(),
  image: z.string().optional(),
}).refine(
  (row) =>
    [row.calibrationMs, row.loads, row.gpuSamples, row.gpuLoads, row.gpuCalibrationMs].every((list) =>
      !list || list.length === row.samples.length
    ),
  "samples, loads and calibrationMs differ in length",
);

const RESULTS = z.looseObject({
  version: z.literal(RESULTS_VERSION),
  adapter: z.looseObject({ name: z.string(), software: z.boolean(), timestamps: z.boolean() }),
  runtime: z.looseObject({ deno: z.string(), os: z.string(), arch: z.string(), sundial: z.string() }),
  commit: z.string().nullable(),
  date: z.string(),
  size: z.tuple([time, time]),
  turns: z.string().optional(),
  scenes: z.array(
    z.looseObject({
      name: z.string(),
      fingerprint: z.string(),
      views: figure,
      truthImage: z.string().optional(),
      blindViews: z.array(z.object({ view: figure, reason: z.enum(["dark", "plain"]) })).optional(),
    }),
  ),
  rows: z.array(z.looseObject({})),
});

export const resultsJson = (results: Results): string => JSON.stringify(results, null, 2) + "\n";

/** Reads and checks a results file. */
export async function readResults(path: string): Promise<Results> {
  const what = "a results.json from `bench`";
  const json = await readJson(path, what);
  const check = <T>(schema: z.ZodType<T>, value: unknown, at: PropertyKey[] = []): T => {
    const { data, error } = schema.safeParse(value);
    if (!error) return data;
    const [{ path: keys, message }] = error.issues;
    const place = z.core.toDotPath([...at, ...keys]) || "the top";
    throw new InputError(`${path} is not ${what}. At ${place}: ${message.replace(/\.$/, "")}. Run the bench again.`);
  };
  checkVersion(path, check(z.object({ version: z.number() }), json).version, RESULTS_VERSION);
  const results = check(RESULTS, json);
  const rows = results.rows.map((row, i) =>
    "skipped" in row ? check(SKIPPED, row, ["rows", i]) : check(MEASURED, row, ["rows", i])
  );
  return { ...results, rows };
}
