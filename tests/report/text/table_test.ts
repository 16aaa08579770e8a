import assert from "node:assert/strict";
import { parse } from "csv-parse/sync";
import * as fc from "fast-check";
import MarkdownIt from "markdown-it";
import { escapeMarkdown, type Table, tableCsv, tableMarkdown, tableText } from "../../../src/report/text/table.ts";
import { HOSTILE } from "../fixtures.ts";

const markdown = new MarkdownIt({ html: true });
const table = (...rows: string[][]): Table => ({ columns: [{ title: "name" }, { title: "n", align: "right" }], rows });
const unjoined = (html: string) => html.replaceAll("\u2060", "");

const pieces = [..."\\`*_[]()<>|~&#$!@:;-+=.1a ", "<b>", "&amp;", "---", "1. ", "http://a.bc", "www.a.bc"];
const syntax = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((all) => all.join("").trim())
  .filter((text) => text !== "");

Deno.test("terminal text lines up, counting wide characters twice", () => {
  assert.equal(
    tableText(table(["街角です", "1"], ["a", "250"])),
    "name        n\n────────  ───\n街角です    1\na         250\n",
  );
});

Deno.test("a short row's remark runs on without widening its column", () => {
  assert.equal(tableText(table(["a long remark"], ["a", "1"])), "name  n\n────  ─\na long remark\na     1\n");
});

Deno.test("no notation passes on a control character or a line break", () => {
  const spoiled = table([`${HOSTILE}\r\x07\x9b\u202e`, "1"]);
  for (const [render, lines] of [[tableText, 3], [tableMarkdown, 3], [tableCsv, 2]] as const) {
    assert.equal(render(spoiled).match(/[\p{Cc}\u202e]/gu)?.join(""), "\n".repeat(lines));
  }
});

Deno.test("a Markdown parser reads any text back as written, in a paragraph or in a cell", async () => {
  await fc.assert(
    fc.property(syntax, (text) => {
      const html = markdown.utils.escapeHtml(text);
      assert.equal(unjoined(markdown.render(escapeMarkdown(text))), `<p>${html}</p>\n`);
      const cells = unjoined(markdown.render(tableMarkdown(table([text, "1"])))).matchAll(/<td[^>]*>(.*)<\/td>/g);
      assert.deepEqual([...cells].map(([, cell]) => cell), [html, "1"]);
    }),
    { numRuns: 1000 },
  );
});

Deno.test("mentions, issue references and emoji are broken up, and ordinary names are left alone", () => {
  assert.doesNotMatch(markdown.render(escapeMarkdown("@team #12 GH-3 :tada:")), /@t|#1|GH-3|:tada:/);
  for (const name of ["blend 4×1024", "few-large", "-3.5%", "0.25 ms"]) assert.equal(escapeMarkdown(name), name);
});

Deno.test("CSV disarms formulas but keeps negative numbers, commas and quotes", () => {
  const cells = ["=1+1", " +A1", "-2+3", "@SUM(A1)", "\t=1", "-1.5", 'a,"b"', ""];
  assert.deepEqual(
    parse(tableCsv(table(...cells.map((cell) => [cell])))).slice(1).map(([cell]) => cell),
    ["'=1+1", "'+A1", "'-2+3", "'@SUM(A1)", "'=1", "-1.5", 'a,"b"', ""],
  );
  assert.equal(tableCsv(table(["a;=1", "2"])), 'name,n\n"a;=1",2\n');
});
