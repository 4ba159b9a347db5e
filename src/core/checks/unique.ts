import type { CheckMessage } from '../issues/issue';
import type { Rule } from '../model/definition';
import type { Run } from '../model/run';
import { fingerprinterOf } from './fingerprint';
import { functionMistake, messageMistake, wordingOf } from './rules';

/** Makes a test that is true the first time that it sees a value, comparing by value. */
export function firstSightings(run: Run): (value: unknown) => boolean {
  const fingerprint = fingerprinterOf(run);
  const seen = new Set<string>();
  return (value) => seen.size < seen.add(fingerprint(value)).size;
}

/** No two items are equal, or have an equal `by`. */
export const unique = (
  by: ((item: unknown) => unknown) | undefined,
  message: CheckMessage | undefined,
): Rule<readonly unknown[]> => ({
  apply(items, run) {
    if (items.length < 2 && !by) return items;
    const isNew = firstSightings(run);
    const index = items.findIndex((item) => !isNew(by ? by(item) : item));
    return index < 0
      ? items
      : run.fail({ code: 'duplicate', params: { index }, ...wordingOf(message) });
  },
  mistake: (by ? functionMistake(by, 'unique') : undefined) ?? messageMistake(message),
  isBuiltIn: !by,
  jsonSchema: by ? undefined : { uniqueItems: true },
});
