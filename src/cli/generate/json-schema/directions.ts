import { mapParts, referencesIn, type Description } from '../printer/description';
import { codeOf } from '../printer/expressions';
import type { Catalogue, Declaration } from './catalogue';
import type { Direction } from './context';
import { places } from './unions';

export interface Directed {
  /** The type of each name in the output, with the declaration that it comes from. */
  readonly types: Map<string, { readonly type: Description; readonly from: Declaration }>;
  /** A request's type, which refers to `PetInput` in place of `Pet` where there is one. */
  readonly forRequest: (type: Description) => Description;
}

/** Describes every declaration, and gives one a second name where a request needs another type. */
export function describeAll(
  catalogue: Catalogue,
  direction: Exclude<Direction, 'request'>,
): Directed {
  const { declarations } = catalogue;
  const typeOf = (name: string, own: Direction): Description =>
    catalogue.typeOf(name, own) as Description;
  const [differing, users] = [new Set<string>(), new Map<string, Set<string>>()];
  // To describe one may declare more.
  for (const name of declarations.keys()) {
    const type = typeOf(name, direction);
    if (direction === 'any') continue;
    const input = typeOf(name, 'request');
    if (codeOf(input) !== codeOf(type)) differing.add(name);
    for (const { name: used } of referencesIn(input)) {
      users.set(used, (users.get(used) ?? new Set<string>()).add(name));
    }
  }
  for (const name of differing) for (const user of users.get(name) ?? []) differing.add(user);

  const inputNames = new Map(
    [...declarations.keys()]
      .filter((name) => differing.has(name))
      .map((name) => [name, catalogue.names.take(`${name}Input`)]),
  );
  function forRequest(type: Description): Description {
    if (type.form === 'reference') return { ...type, name: inputNames.get(type.name) ?? type.name };
    const renamed = mapParts(type, forRequest);
    const place = 'parts' in type && places.get(type.parts);
    if (place && 'parts' in renamed) places.set(renamed.parts, place);
    return renamed;
  }

  const types: Directed['types'] = new Map();
  for (const [name, from] of declarations) {
    types.set(name, { type: typeOf(name, direction), from });
    const inputName = inputNames.get(name);
    if (inputName) types.set(inputName, { type: forRequest(typeOf(name, 'request')), from });
  }
  return { types, forRequest };
}
