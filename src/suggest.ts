// Settings are validated inside the embeddable shadow pass, which takes on no dependency for this.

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

/** The end of an error message: the choice nearest to a misspelt word, if one is near, then the choices. */
export function suggest(word: string, choices: readonly string[]): string {
  const typed = word.slice(0, 64).toLowerCase();
  const [nearest] = choices
    .map((choice) => {
      const name = choice.toLowerCase();
      const abbreviated = typed.length > 1 && (name.startsWith(typed) || typed.startsWith(name));
      return { choice, distance: Math.min(editDistance(typed, name), abbreviated ? 2 : Infinity) };
    })
    .sort((a, b) => a.distance - b.distance);
  const near = nearest && nearest.distance <= Math.max(2, typed.length / 3);
  const listed = choices.length > 30 ? [...choices.slice(0, 30), "…"] : choices;
  return `${near ? `Did you mean "${nearest.choice}"? ` : ""}Choose from: ${listed.join(", ")}.`;
}
