import type { Definition } from '../model/definition';
import type { Mode } from '../model/mode';
import { contentOf, membersOf, shapeOf } from '../model/structure';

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
export const isOpen = ({ definition }: Place): boolean => contentOf(definition) === 'anything';

function placesRightUnder(place: Place, key: string): Place[] {
  const { structure } = place.definition.kind;
  switch (structure.form) {
    case 'shape': {
      const layout = structure.layout(place.mode);
      const inner = layout.fields[layout.indexOf(key) ?? -1]?.definition ?? layout.rest;
      return inner ? placesOf(inner, layout.mode) : [];
    }
    case 'array':
    case 'tuple':
    case 'set':
      return structure.items.flatMap((item) => placesOf(item, place.mode));
    case 'record':
    case 'map':
      return placesOf(structure.value, place.mode);
    case 'opaque':
    case 'untyped':
      return [place];
    case 'scalar':
    case 'json':
    case 'union':
    case 'lazy':
      return [];
  }
}

/** The places under a client's key, which may be an index. */
export function placesUnder(places: readonly Place[], key: string): Place[] {
  const found = places.flatMap((place) => placesRightUnder(place, key));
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
