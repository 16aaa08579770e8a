// Text as words of a command line, for commands that a person copies.

export type Shell = "posix" | "powershell";

/** The shell that commands are written for on this machine, under Deno or in a browser. */
export const LOCAL_SHELL: Shell = navigator.platform.startsWith("Win") ? "powershell" : "posix";

const bytesOf = (character: string): string =>
  [...new TextEncoder().encode(character)].map((byte) => `\\x${byte.toString(16).padStart(2, "0")}`).join("");

function posixWord(text: string): string {
  if (/^[\w.,/%+-][\w.,/%+=:-]*$/.test(text)) return text;
  return /\p{Cc}/u.test(text) ? `$'${text.replace(/[\p{Cc}'\\]/gu, bytesOf)}'` : `'${text.replaceAll("'", `'\\''`)}'`;
}

/** PowerShell makes a list at a comma, cuts a word that starts with a dash at a dot, and takes curly quotes for quotes. */
function powershellWord(text: string): string {
  if (/^(-?\d+(\.\d+)?|[a-z_./\\][\w./\\=:+-]*)$/i.test(text)) return text;
  if (!/\p{Cc}/u.test(text)) return `'${text.replace(/['‘’‚‛]/g, "$&$&")}'`;
  const escaped = text.replace(/[`$"“”„]/g, "`$&");
  return `"${escaped.replace(/\p{Cc}/gu, (control) => `$([char]${control.charCodeAt(0)})`)}"`;
}

/** Any text as one word of a command. It holds no control character, which a terminal would act on. */
export const shellWord = (text: string, shell: Shell = LOCAL_SHELL): string =>
  shell === "posix" ? posixWord(text) : powershellWord(text);
