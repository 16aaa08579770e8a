// One table, three notations. Every cell is text, and stays text in each of them.
import { stringify } from "csv-stringify/sync";
import stringWidth from "string-width";

export interface Column {
  title: string;
  /** The default is left. */
  align?: "left" | "right";
}

export interface Table {
  columns: readonly Column[];
  /** A row may be short. In terminal text its last cell then runs on over the empty columns, as a remark. */
  rows: readonly (readonly string[])[];
}

/** A table whose first `labels` columns hold text, and the rest figures. */
export function figuresTable(titles: readonly string[], rows: Table["rows"], labels = 1): Table {
  return { columns: titles.map((title, i) => ({ title, align: i < labels ? "left" : "right" })), rows };
}

/** `text` on one line, with nothing that a terminal would obey or that would reorder the text round it. */
export function plainText(text: string): string {
  return text.toWellFormed().replace(/[\t\n\r\u2028\u2029]+/g, " ").replace(/[\p{Cc}\p{Bidi_Control}]/gu, "\ufffd");
}

/** `text` as one line of GitHub Markdown that shows as written: no formatting, HTML, links, mentions or emoji. */
export function escapeMarkdown(text: string): string {
  return plainText(text).trim()
    .replace(/[\\`*_[\]<>|~&#$]|:(?=\/\/)|(?<=www)\./gi, "\\$&")
    // What would begin a list, a rule or a heading's underline.
    .replace(/^[-+=](?![\d.])|(?<=^\d+)[.)](?= |$)/, "\\$&")
    // GitHub finds mentions, issue references and emoji after unescaping, so a word joiner has to break them up.
    .replace(/@|#(?=\d)|\bGH-(?=\d)|:(?=[\w\\+-]+:)/gi, "$&&#8288;");
}

function pad(text: string, width: number, { align }: Column): string {
  const space = " ".repeat(Math.max(0, width - stringWidth(text)));
  return align === "right" ? space + text : text + space;
}

function widthsOf(columns: readonly Column[], rows: readonly (readonly string[])[]): number[] {
  return columns.map((_, i) => rows.reduce((width, row) => Math.max(width, stringWidth(row[i] ?? "")), 0));
}

const titlesOf = (table: Table): string[] => table.columns.map((column) => column.title);

/** The header and the rows, each with one cell for every column. */
function filledRows(table: Table): string[][] {
  return [titlesOf(table), ...table.rows].map((row) => table.columns.map((_, i) => row[i] ?? ""));
}

/** Aligned text for a terminal, ending in a newline. */
export function tableText(table: Table): string {
  const { columns } = table;
  const [titles, ...rows] = [titlesOf(table), ...table.rows].map((row) => row.slice(0, columns.length).map(plainText));
  const aligned = (row: string[]): string[] => row.length < columns.length ? row.slice(0, -1) : row;
  const widths = widthsOf(columns, [titles, ...rows].map(aligned));
  return [titles, widths.map((width) => "─".repeat(width)), ...rows].map((row) => {
    const cells = aligned(row).map((cell, i) => pad(cell, widths[i], columns[i]));
    return [...cells, ...row.slice(cells.length)].join("  ").trimEnd() + "\n";
  }).join("");
}

/** A GitHub Markdown table, ending in a newline. It escapes the cells itself. */
export function tableMarkdown(table: Table): string {
  const { columns } = table;
  const [titles, ...rows] = filledRows(table).map((row) => row.map(escapeMarkdown));
  const rule = columns.map(({ align }) => align === "right" ? "--:" : ":--");
  return [titles, rule, ...rows].map((row) => `| ${row.join(" | ")} |\n`).join("");
}

/** CSV with a header line. A cell that a spreadsheet would run as a formula gains a leading apostrophe. */
export function tableCsv(table: Table): string {
  // Passed as a number, a negative figure is not taken for a formula.
  const field = (cell: string): string | number =>
    String(Number(cell)) === cell ? Number(cell) : plainText(cell).trim();
  // Spreadsheets in many locales split at semicolons.
  return stringify(filledRows(table).map((row) => row.map(field)), { escape_formulas: true, quoted_match: ";" });
}
