// The shaded tables of time and error, for a terminal and as Markdown.
import stringWidth from "string-width";
import type { CostSection, ShadedCell, ShadedTable } from "../figures/cost_tables.ts";
import { paragraph, TERMINAL_WIDTH } from "./layout.ts";
import { escapeMarkdown, figuresTable, plainText, tableMarkdown } from "./table.ts";

/** Backgrounds among a terminal's 256 colours, from the lightest. Black text can be read on them all. */
export const TIME_SHADES = [231, 195, 153, 117, 75, 33];
export const ERROR_SHADES = [231, 230, 223, 216, 209, 202];

const INDENT = "  ";
const TABLE_GAP = "  ";

const widest = (texts: string[]): number => Math.max(...texts.map((text) => stringWidth(plainText(text))));
const gapAfter = (text: string, width: number): string => " ".repeat(Math.max(0, width - widest([text])));

/** A table's figures without the lines' titles, as lines of one width: its caption, its headings, and its lines. */
function block({ caption, columns, lines }: ShadedTable, shades?: readonly number[]): string[] {
  const widths = columns.slice(1).map((title, i) => widest([title, ...lines.map(({ cells }) => cells[i].text)]));
  const cellText = ({ text, shade }: ShadedCell, i: number): string => {
    const padded = ` ${gapAfter(text, widths[i])}${plainText(text)} `;
    if (!shades || shade === undefined) return padded;
    return `\x1b[38;5;16;48;5;${shades[Math.round(shade * (shades.length - 1))]}m${padded}\x1b[0m`;
  };
  const texts = [
    caption && ` ${plainText(caption)}`,
    columns.slice(1).map((text, i) => cellText({ text }, i)).join(""),
    ...lines.map(({ cells }) => cells.map(cellText).join("")),
  ];
  const width = Math.max(...texts.map((text) => stringWidth(text)));
  return texts.map((text) => text + " ".repeat(width - stringWidth(text)));
}

/** Tables that have the same lines, side by side as far as they fit, with the lines' titles once on the left. */
function abreast(tables: readonly ShadedTable[], shades?: readonly number[]): string {
  const blocks = tables.map((table) => block(table, shades));
  const titles = ["", tables[0].columns[0], ...tables[0].lines.map(({ title }) => title)];
  const room = TERMINAL_WIDTH - INDENT.length - stringWidth(blocks[0][0]);
  const fits = (title: string) => widest([title]) < room;
  const width = widest(["", ...titles.filter((title) => title && fits(title)).map((title) => `${title} `)]);
  const bands: string[][] = [];
  for (const lines of blocks) {
    const band = bands.at(-1);
    if (band && width + INDENT.length + stringWidth(band[0] + TABLE_GAP + lines[0]) <= TERMINAL_WIDTH) {
      lines.forEach((line, i) => band[i] += (width > 0 ? TABLE_GAP : "") + line);
    } else bands.push(lines);
  }
  return bands.flatMap((band) =>
    band.map((figures, i) => {
      // A name that would push its figures past the terminal's edge goes on a line above them.
      const [above, title] = fits(titles[i]) ? ["", titles[i]] : [paragraph([titles[i]]), ""];
      const line = (INDENT + plainText(title) + gapAfter(title, width) + figures).trimEnd();
      return above + (line && `${line}\n`);
    })
  ).join("");
}

/** A section under a ruled heading. Its figures are shaded if `shades` are given. */
export function costText({ title, note, groups }: CostSection, shades?: readonly number[]): string {
  const heading = `── ${title} `.padEnd(TERMINAL_WIDTH - 2, "─");
  return [
    `${shades ? `\x1b[1m${heading}\x1b[0m` : heading}\n${paragraph([note])}`,
    ...groups.map(({ title, tables }) => paragraph(title ? [`${title}:`] : []) + abreast(tables, shades)),
  ].join("");
}

/** A section as blocks of Markdown. Tiles of one figure each are joined into one table. */
export function costMarkdown({ title, note, groups }: CostSection): string[] {
  const markdownOf = ({ caption, columns: [corner, ...columns], lines }: ShadedTable) =>
    tableMarkdown(figuresTable(
      [caption ? `${caption}, by ${corner.toLowerCase()}` : corner, ...columns],
      lines.map(({ title, cells }) => [title, ...cells.map(({ text }) => text)]),
    ));
  const joined = (tiles: ShadedTable[]) =>
    tableMarkdown(
      figuresTable(tiles.map(({ columns }) => columns[1]), [tiles.map(({ lines }) => lines[0].cells[0].text)], 0),
    );
  return [
    `### ${title}\n`,
    `${escapeMarkdown(note)}\n`,
    ...groups.flatMap(({ title, tables }) => [
      ...title ? [`#### ${escapeMarkdown(title)}\n`] : [],
      ...tables[0].columns[0] ? tables.map(markdownOf) : [joined(tables)],
    ]),
  ];
}
