import { explainBrokenJson } from '../../../src/core/json/causes';

test.each([
  ['{\n  // note\n  "a": 1\n}', '2, column 3', 'a comment'],
  ['{"a": 1 /* b */}', '1, column 9', 'a comment'],
  ['{"a": 1,\r\n}', '2, column 1', 'a trailing comma'],
  ['[1, ]', '1, column 5', 'a trailing comma'],
  ["{'a': 1}", '1, column 2', 'single quotes'],
  ['{"a": “b”}', '1, column 7', 'curly quotes'],
  ['{a: 1}', '1, column 2', 'a key without quotes'],
  ['["🙂", NaN]', '1, column 7', 'NaN'],
  ['[-Infinity]', '1, column 2', 'Infinity'],
  ['{"a":undefined}', '1, column 6', 'undefined'],
  ['{"a":\n\nNone}', '3, column 1', "Python's None"],
  ['[True]', '1, column 2', "Python's True"],
  ['[object Object]', '1, column 2', '[object Object]'],
  ['"a\nb"', '1, column 3', 'a line break in a string'],
  ['"a\tb"', '1, column 3', 'a control character'],
  ['"C:\\dir"', '1, column 4', 'a backslash'],
  ['{}{}', '1, column 3', 'text after the value'],
  ['[007]', '1, column 3', 'a number'],
  ['[.5]', '1, column 2', 'a number'],
  ['[1 2]', '1, column 4', 'a missing comma'],
  ['{"a" 1}', '1, column 6', 'a missing colon'],
  ['{"a":}', '1, column 6', 'a missing value'],
  ['{,}', '1, column 2', 'a missing key'],
  ['[1}', '1, column 3', 'the wrong closing bracket'],
  ['[\u00a01]', '1, column 2', 'white space'],
  ['<a/>', '1, column 1', 'XML or HTML'],
  ['hunter2', '1, column 1', 'text without quotes'],
])('%j is broken at line %s by %s', (text, place, cause) => {
  expect(explainBrokenJson(text)).toContain(`at line ${place}: ${cause}`);
});

test('every cut of a text is an early end', () => {
  const text = '{"a": [1.5e+3, -2, true, false, null, "\\u00e9\\n"], "b": {}}';
  const causes = Array.from(text, (_, end) =>
    explainBrokenJson(text.slice(0, end)).replace(/.*: /, ''),
  );
  expect([...new Set(causes)]).toEqual(['an early end']);
});
