import type { Count, Field, Layout } from '../model/shape';
import { isSent } from '../parse/readers';
import type { Dictionary } from '../values/objects';

/**
 * For a DTO whose shape `countsDefaults`, the keys whose defaults were filled in. Its values cannot
 * show that, and `with` and `encodeRequest` must not count such a key as sent.
 */
export const filledDefaults = new WeakMap<object, readonly string[]>();

/** The fields that an input has. It goes by the input's keys, which the client pays for, and not by the fields. */
function sentFields(input: Dictionary, layout: Layout): Field[] {
  const sent: Field[] = [];
  for (const name of Object.keys(input)) {
    const field = layout.fields[layout.indexOf(name) ?? layout.fields.length];
    if (field && isSent(input[name], field.definition, layout.mode)) sent.push(field);
  }
  const filled = sent.length > 0 && filledDefaults.get(input);
  return filled ? sent.filter(({ key }) => !filled.includes(key)) : sent;
}

/** Makes the test of whether an input has the right number of these keys. */
export function countTest(
  keys: readonly string[],
  { needsOne, allowsMore }: Count,
  layout: Layout,
): (input: Dictionary) => boolean {
  const counted = new Set(layout.fields.filter(({ key }) => keys.includes(key)));
  return (input) => {
    let first: Field | undefined;
    for (const field of sentFields(input, layout)) {
      if (!counted.has(field)) continue;
      // Two spellings of one field count once.
      if ((first ??= field) !== field) return allowsMore;
    }
    return first !== undefined || !needsOne;
  };
}

/** Whether a rule counts the keys that are sent, and one of them has a default. */
export const countsDefaults = ({ rules, fields }: Layout): boolean =>
  rules.some(
    ({ keys, check }) =>
      typeof check !== 'function' &&
      fields.some(({ key, definition }) => definition.default && keys.includes(key)),
  );

/** Makes the function that notes the `filledDefaults` of a new DTO, and returns it. */
export function defaultsNoter(layout: Layout): (dto: object, input: Dictionary) => object {
  if (!countsDefaults(layout)) return (dto) => dto;
  const all = layout.fields.filter(({ definition }) => definition.default).map(({ key }) => key);
  return (dto, input) => {
    const sent = sentFields(input, layout).flatMap(({ key, definition }) =>
      definition.default ? key : [],
    );
    filledDefaults.set(dto, sent.length > 0 ? all.filter((key) => !sent.includes(key)) : all);
    return dto;
  };
}

/** The defaults of a DTO for which the server would reject it, if they were sent. */
export function surplusDefaults({ rules }: Layout, dto: object): string[] {
  const filled = filledDefaults.get(dto) ?? [];
  return rules.flatMap(({ keys, check }) => {
    if (typeof check === 'function' || check.allowsMore) return [];
    const present = keys.filter((key) => Object.hasOwn(dto, key));
    return present.length > 1 ? present.filter((key) => filled.includes(key)) : [];
  });
}
