const simplify = (name: string): string => name.toLowerCase().replace(/[-_\s]/g, '');

/** The name that a key was most likely meant to be, if any is close. */
export function closestName(key: string, names: readonly string[]): string | undefined {
  const typed = simplify(key);
  let best: string | undefined;
  let fewestEdits = Infinity;
  for (const name of names) {
    const meant = simplify(name);
    const allowed = meant.length > 5 ? 2 : meant.length > 2 ? 1 : 0;
    if (Math.abs(meant.length - typed.length) > allowed) continue;
    const edits = editDistance(typed, meant);
    if (edits <= allowed && edits < fewestEdits) [best, fewestEdits] = [name, edits];
  }
  return best;
}

/** Swapping two neighbours counts as one edit, as do inserting, dropping and replacing. */
function editDistance(from: string, to: string): number {
  const width = to.length + 1;
  const table: number[] = [];
  const at = (row: number, column: number): number => table[row * width + column] ?? Infinity;
  for (let row = 0; row <= from.length; row++) {
    for (let column = 0; column <= to.length; column++) {
      if (row === 0 || column === 0) {
        table.push(row + column);
        continue;
      }
      const same = from[row - 1] === to[column - 1];
      const swapped =
        row > 1 &&
        column > 1 &&
        from[row - 1] === to[column - 2] &&
        from[row - 2] === to[column - 1];
      table.push(
        Math.min(
          at(row - 1, column) + 1,
          at(row, column - 1) + 1,
          at(row - 1, column - 1) + (same ? 0 : 1),
          swapped ? at(row - 2, column - 2) + 1 : Infinity,
        ),
      );
    }
  }
  return at(from.length, to.length);
}
