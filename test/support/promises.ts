import { textOf } from './samples';

/**
 * Ties tests to the promises that `pattern` finds on a page. The function that it gives defines the
 * test of the promise that starts with `words`. One more test fails for a promise that has none.
 */
export function promisesOf(page, pattern) {
  const promises = Array.from(textOf(page).matchAll(pattern), ([, text]) =>
    text.replace(/ +/g, ' '),
  );
  const tested = new Set<string>();
  test(`each promise of ${page} has a test`, () => {
    const startOf = (promise) => [...tested].find((words) => promise.startsWith(words)) ?? promise;
    expect(promises.map(startOf).sort()).toEqual([...tested].sort());
  });
  return (words, prove) => {
    tested.add(words);
    test(words, prove);
  };
}
