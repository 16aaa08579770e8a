// The report as one HTML file that needs nothing else: styles, scripts, Chart.js, figures and frames are all inside.
import answer from "./browser/answer.js" with { type: "text" };
import answerStyle from "./browser/answer.css" with { type: "text" };
import body from "./browser/body.html" with { type: "text" };
import charts from "./browser/charts.js" with { type: "text" };
import costs from "./browser/costs.js" with { type: "text" };
import costsStyle from "./browser/costs.css" with { type: "text" };
import dom from "./browser/dom.js" with { type: "text" };
import main from "./browser/main.js" with { type: "text" };
import runs from "./browser/runs.js" with { type: "text" };
import slider from "./browser/slider.js" with { type: "text" };
import sliderStyle from "./browser/slider.css" with { type: "text" };
import tableStyle from "./browser/table.css" with { type: "text" };
import style from "./browser/style.css" with { type: "text" };
import table from "./browser/table.js" with { type: "text" };
import tradeOffs from "./browser/trade_offs.js" with { type: "text" };
import verdict from "./browser/verdict.js" with { type: "text" };
import type { ResultsSource } from "./merge.ts";
import { pageModel } from "./model.ts";
// `deno pack` lists a package as a dependency only if something imports it.
import "chart.js/helpers";

export type { ResultsSource } from "./merge.ts";

/** Each after those that it imports. They share one scope in the page, so their top-level names must differ. */
const MODULES = [dom, charts, tradeOffs, table, slider, runs, answer, costs, verdict, main];

/** The browser itself refuses to load anything from outside the page. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/** Chart.js's build for browsers, which lies beside its entry point but is not among its exports. */
async function chartLibrary(): Promise<string> {
  const source = await Deno.readTextFile(new URL("chart.umd.min.js", import.meta.resolve("chart.js")));
  return source.replace(/^\/\/# sourceMappingURL=.*/m, "");
}

/** The page for one or more results files. Files of the same adapter and commit are shown as one run. */
export async function reportPage(sources: readonly ResultsSource[]): Promise<string> {
  // Users' text is only in this JSON, where without a "<" it cannot end its element.
  const model = JSON.stringify(await pageModel(sources)).replaceAll("<", "\\u003c");
  const script = MODULES.map((source) => source.replace(/^import [^;]*;|^export /gm, "")).join("\n");
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sundial report</title>
<link rel="icon" href="data:,">
<style>${style}${tableStyle}${sliderStyle}${answerStyle}${costsStyle}</style>
</head>
<body>
${body}
<script type="application/json" id="model">${model}</script>
<script>${await chartLibrary()}</script>
<script type="module">${script}</script>
</body>
</html>
`;
}
