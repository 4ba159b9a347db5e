import type { Layout } from '../model/shape';

/**
 * For a DTO whose shape `countsDefaults`, the keys that were not sent. Its values cannot show
 * that, and `with` and `encodeRequest` must not count such a key as sent.
 */
export const unsentKeys = new WeakMap<object, readonly string[]>();

/** Whether a rule counts the keys that are sent, and one of them has a default. */
export const countsDefaults = ({ rules, fields }: Layout): boolean =>
  rules.some(
    ({ keys, check }) =>
      typeof check !== 'function' &&
      fields.some(({ key, definition }) => definition.default && keys.includes(key)),
  );

/** The defaults of a DTO for which the server would reject it, if they were sent. */
export function surplusDefaults({ rules }: Layout, dto: object): string[] {
  const unsent = unsentKeys.get(dto) ?? [];
  return rules.flatMap(({ keys, check }) => {
    if (typeof check === 'function' || check.allowsMore) return [];
    const present = keys.filter((key) => Object.hasOwn(dto, key));
    return present.length > 1 ? present.filter((key) => unsent.includes(key)) : [];
  });
}
