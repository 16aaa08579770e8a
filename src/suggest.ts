// Settings are validated inside the embeddable shadow pass, which takes on no dependency for this.

/** Only this much of a word, and this many choices, are compared, so that an error comes at once. */
const LONGEST = 64;
const MOST_RANKED = 100_000;

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length];
}

/** The choices with their distances from a misspelt word, nearest first. One that starts with it is near. */
function ranked(word: string, choices: readonly string[]): { choice: string; distance: number }[] {
  const typed = word.slice(0, LONGEST).toLowerCase();
  return choices
    .map((choice) => {
      const name = choice.slice(0, LONGEST).toLowerCase();
      const abbreviated = typed.length > 1 && (name.startsWith(typed) || typed.startsWith(name));
      return { choice, distance: Math.min(editDistance(typed, name), abbreviated ? 2 : Infinity) };
    })
    .sort((a, b) => a.distance - b.distance);
}

/** The `count` choices most like a word: those that hold it, then those that are spelt most like it. */
export function nearest(word: string, choices: readonly string[], count: number): string[] {
  const holding = choices.filter((choice) => choice.toLowerCase().includes(word.toLowerCase()));
  const best = [holding, choices].flatMap((some) => ranked(word, some.slice(0, MOST_RANKED)).slice(0, count));
  return [...new Set(best.map(({ choice }) => choice))].slice(0, count);
}

/**
 * The end of an error message: the choice nearest to a misspelt word, if one is near, then the choices. With `parts`, a
 * choice that holds the word is near too.
 */
export function suggest(word: string, choices: readonly string[], parts = false): string {
  const [best] = ranked(word, choices);
  const holding = choices.find((choice) => parts && word && choice.toLowerCase().includes(word.toLowerCase()));
  const near = best && best.distance <= Math.max(2, Math.min(word.length, LONGEST) / 3) ? best.choice : holding;
  const listed = choices.length > 30 ? [...choices.slice(0, 30), "…"] : choices;
  return `${near ? `Did you mean "${near}"? ` : ""}Choose from: ${listed.join(", ")}.`;
}
