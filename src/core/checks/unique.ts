import type { CheckMessage } from '../issues/issue';
import type { Rule } from '../model/definition';
import { type Fingerprinter, fingerprinterOf } from './fingerprint';
import { functionMistake, messageMistake, wordingOf } from './rules';

/** Makes a test that is true the first time that it sees a value, comparing by value. */
export function createSeenSet(fingerprint: Fingerprinter): (value: unknown) => boolean {
  const seen = new Set<string>();
  return (value) => seen.size < seen.add(fingerprint(value)).size;
}

export const withoutRepeats = (
  items: readonly unknown[],
  fingerprint: Fingerprinter,
): readonly unknown[] => (items.length < 2 ? items : items.filter(createSeenSet(fingerprint)));

/** No two items are equal, or have an equal `by`. */
export const unique = (
  by: ((item: unknown) => unknown) | undefined,
  message: CheckMessage | undefined,
): Rule<readonly unknown[]> => ({
  apply(items, run) {
    if (by ? run.skipsUserCode : items.length < 2) return items;
    const isNew = createSeenSet(fingerprinterOf(run));
    const index = items.findIndex((item) => !isNew(by ? by(item) : item));
    return index < 0
      ? items
      : run.fail({ code: 'duplicate', params: { index }, ...wordingOf(message) });
  },
  mistake: (by ? functionMistake(by, 'unique') : undefined) ?? messageMistake(message),
  isBuiltIn: !by,
  jsonSchema: by ? undefined : { uniqueItems: true },
});
