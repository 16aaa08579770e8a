// Results in the formats of services that chart benchmarks from commit to commit. Skipped rows are left out.
import { caveatsFor } from "../engines/caveats.ts";
import { isEngine } from "../engines/config.ts";
import { ENGINES } from "../engines/engines.ts";
import { MIB } from "../gpu/resources.ts";
import { intervalOf, type TimeKey } from "../study/results/costs.ts";
import { isMeasured, type MeasuredRow, type Results } from "../study/results/results.ts";
import { msFigure } from "./figures/format.ts";
import { adapterTitle } from "./figures/wording.ts";
import { plainText } from "./text/table.ts";

const NS_PER_MS = 1e6;

const json = (value: unknown): string => JSON.stringify(value, null, 2) + "\n";

/** A tracker may show nothing but the name, so that says when the figures are a model's. */
function nameOf({ scene, name, settings }: MeasuredRow): string {
  const model = isEngine(settings) && (ENGINES[settings.engine].checked ? "model" : "unchecked model");
  return plainText(`${scene} / ${name}${model ? ` (Sundial's ${model})` : ""}`);
}

/** JSON for github-action-benchmark's `customSmallerIsBetter` tool: time, error and memory for each row. */
export function actionBenchmarkJson(results: Results): string {
  const run = `${adapterTitle(results.adapter)}, ${results.size.join("×")}`;
  return json(
    results.rows.filter(isMeasured).flatMap((row) => {
      // The action puts names between backticks in a Markdown table, as they are.
      const name = nameOf(row).replaceAll("`", "ˋ").replaceAll("|", "¦");
      const extra = plainText([run, ...caveatsFor([row.settings])].join("; "));
      const time = (title: string, key: TimeKey) => {
        const [low, high] = intervalOf(row, key);
        const range = `± ${msFigure((high - low) / 2)}`;
        return { name: `${name} / ${title}`, unit: "ms", value: row[key], range, extra };
      };
      return [
        time("frame time", "frameMs"),
        { name: `${name} / wrong pixels`, unit: "%", value: row.wrong, extra },
        { name: `${name} / shadow memory`, unit: "MiB", value: row.shadowBytes / MIB, extra },
        ...row.flip === undefined ? [] : [{ name: `${name} / FLIP`, unit: "mean", value: row.flip, extra }],
        ...row.gpuMs ? [time("GPU time", "gpuMs")] : [],
      ];
    }),
  );
}

function latency(row: MeasuredRow, key: TimeKey) {
  const [low, high] = intervalOf(row, key);
  return { value: row[key]! * NS_PER_MS, lower_value: low * NS_PER_MS, upper_value: high * NS_PER_MS };
}

/** Bencher Metric Format: `latency` and `gpu-latency` in nanoseconds, `flip`, `wrong-percent` and `shadow-bytes`. */
export function bencherJson(results: Results): string {
  return json(Object.fromEntries(
    results.rows.filter(isMeasured).map((row) => [nameOf(row), {
      "latency": latency(row, "frameMs"),
      ...row.gpuMs && { "gpu-latency": latency(row, "gpuMs") },
      ...row.flip !== undefined && { flip: { value: row.flip } },
      "wrong-percent": { value: row.wrong },
      "shadow-bytes": { value: row.shadowBytes },
    }]),
  ));
}
