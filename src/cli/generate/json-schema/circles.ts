/**
 * Groups the things that lead to each other, by Tarjan's algorithm. Each group comes after those that it
 * leads to. It keeps its own stack, since a chain may be thousands long.
 */
export function circlesOf<Thing>(
  things: Iterable<Thing>,
  next: (thing: Thing) => readonly Thing[],
): Thing[][] {
  const groups: Thing[][] = [];
  const open: Thing[] = [];
  /** The place of a thing in `open`, or Infinity once it is in a group. */
  const places = new Map<Thing, number>();
  const path: { place: number; lowest: number; others: Iterator<Thing, undefined> }[] = [];

  function enter(thing: Thing): void {
    const place = open.push(thing) - 1;
    places.set(thing, place);
    path.push({ place, lowest: place, others: next(thing).values() });
  }

  for (const start of things) {
    if (!places.has(start)) enter(start);
    for (let step; (step = path.at(-1));) {
      const { done, value } = step.others.next();
      if (!done) {
        if (places.has(value)) step.lowest = Math.min(step.lowest, places.get(value) as number);
        else enter(value);
        continue;
      }
      path.pop();
      const outer = path.at(-1);
      if (outer) outer.lowest = Math.min(outer.lowest, step.lowest);
      if (step.lowest < step.place) continue;
      const group = open.splice(step.place);
      for (const thing of group) places.set(thing, Infinity);
      groups.push(group);
    }
  }
  return groups;
}
