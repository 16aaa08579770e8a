// Text laid out for a terminal of 120 columns.
import stringWidth from "string-width";
import { plainText, type Table, tableText } from "./table.ts";
import { wrap } from "./wrap.ts";

export const TERMINAL_WIDTH = 120;

const wrapped = (text: string): string[] => wrap(plainText(text), TERMINAL_WIDTH - 2, stringWidth);

/** Lines that fit the terminal, with each one's overflow indented. */
export function paragraph(lines: string[]): string {
  return lines.map((line) => wrapped(line).join("\n  ") + "\n").join("");
}

/** The table as text. A name that would push it past the terminal's edge goes on a line above its figures. */
export function fittedText({ columns, rows }: Table): string {
  const rule = tableText({ columns: columns.slice(1), rows: rows.map((row) => row.slice(1)) }).split("\n")[1];
  const room = TERMINAL_WIDTH - rule.length - 2;
  return tableText({
    columns,
    rows: rows.flatMap(([name, ...figures]) => {
      if (stringWidth(plainText(name)) <= room) return [[name, ...figures]];
      const lines = wrapped(name).map((line, i) => [i === 0 && !name.startsWith(" ") ? line : `  ${line}`]);
      return [...lines, ["", ...figures]];
    }),
  });
}
