import type { Definition } from '../model/definition';
import type { Mode } from '../model/mode';
import { formOf, listOf, membersOf, shapeOf } from '../model/structure';

/** A type where it stands. A union gives several for one place in the input. */
export interface Place {
  readonly definition: Definition;
  readonly mode: Mode;
}

/** The base types that may read the input at a place, looking through unions and lazy types. */
export function placesOf(definition: Definition, mode: Mode): Place[] {
  const members = membersOf(definition);
  return members.length > 0
    ? members.flatMap((member) => placesOf(member, mode))
    : [{ definition, mode }];
}

/** Whether a place takes any data, at any depth. */
export const isOpen = ({ definition }: Place): boolean =>
  ['untyped', 'opaque'].includes(formOf(definition));

/** The places under a client's key, which may be an index. */
export function placesUnder(places: readonly Place[], key: string): Place[] {
  const found = places.flatMap(({ definition, mode }): Place[] => {
    const { structure } = definition.kind;
    if (structure.form === 'shape') {
      const layout = structure.layout(mode);
      const inner = layout.fields[layout.indexOf(key) ?? -1]?.definition ?? layout.rest;
      return inner ? placesOf(inner, layout.mode) : [];
    }
    if (isOpen({ definition, mode })) return [{ definition, mode }];
    if ('value' in structure) return placesOf(structure.value, mode);
    return (listOf(definition)?.items ?? []).flatMap((item) => placesOf(item, mode));
  });
  // In a recursive union, the same places would otherwise double at each level.
  return found.filter(
    (place, index) =>
      index ===
      found.findIndex(
        ({ definition, mode }) => definition === place.definition && mode === place.mode,
      ),
  );
}

/** Every key that a field at these places is read under. */
export const namesAt = (places: readonly Place[]): string[] =>
  places.flatMap(
    ({ definition, mode }) =>
      shapeOf(definition)
        ?.layout(mode)
        .fields.flatMap((field) => field.names) ?? [],
  );
