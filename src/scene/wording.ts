// How messages about a scene name and list things.

/** Receives a note about something that was skipped or replaced. */
export type Warn = (message: string) => void;

/** Text from a file, made short and safe to print on one line. */
export const quoted = (text: string): string => JSON.stringify(text.length > 120 ? `${text.slice(0, 120)}…` : text);

/** The first few of `items`, and how many more there are. */
export const someOf = (items: readonly string[]): string =>
  items.slice(0, 5).join(", ") + (items.length > 5 ? ` and ${items.length - 5} more` : "");

/** A number with its noun, such as "1 texture" or "25 textures". */
export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
