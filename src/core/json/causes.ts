import { BrokenJson, readJson, type Expected } from './read';

/** What is looked for at the place of a syntax error, with the states in which it counts. The first match wins. */
const CAUSES: readonly [states: readonly Expected[], found: RegExp, cause: string][] = [
  [['character'], /^[\n\r]/, 'a line break in a string; write it as \\n'],
  [['character'], /^\\(?:u[0-9a-fA-F]{0,3})?$/, 'an early end'],
  [['character'], /^\\/, 'a backslash that starts no escape; write one as \\\\'],
  [['character'], /^/, 'a control character in a string'],
  [['value', 'key', 'colon', 'comma', 'end'], /^(?:\/[/*]|#)/, 'a comment'],
  [['value', 'key'], /^'/, 'single quotes; use double quotes'],
  [['value', 'key'], /^[‘’“”„]/, 'curly quotes; use straight double quotes'],
  [
    ['value', 'key', 'colon', 'comma', 'end'],
    /^[^\S \t\n\r]/,
    'white space that JSON does not have, such as a no-break space',
  ],
  [['value'], /^NaN/, 'NaN, which is no JSON number'],
  [['value'], /^[+-]?Infinity/, 'Infinity, which is no JSON number'],
  [['value'], /^undefined/, 'undefined; use null, or leave the key out'],
  [['value'], /^None/, "Python's None; use null"],
  [['value'], /^(?:True|False)/, "Python's True or False; use true or false"],
  [['value'], /^object \w+\]/, '[object Object]; call JSON.stringify on the value'],
  [['value'], /^(?:t|tr|tru|f|fa|fal|fals|n|nu|nul|-)$/, 'an early end'],
  [['value'], /^</, 'XML or HTML'],
  [['value'], /^[-+.]/, 'a number that JSON does not allow'],
  [['value'], /^\p{L}/u, 'text without quotes'],
  [['value'], /^/, 'a missing value'],
  [['key'], /^[\p{L}\d_$]/u, 'a key without quotes'],
  [['key'], /^/, 'a missing key'],
  [['colon'], /^/, 'a missing colon'],
  [['comma'], /^[\]}]/, 'the wrong closing bracket'],
  [['comma'], /^/, 'a missing comma, or a quote inside a string that is not escaped'],
];

/** Longer than anything that `CAUSES` looks for. */
const WINDOW = 32;

function causeOf(text: string, { at, expected }: BrokenJson): string {
  const [before, after] = [text.slice(0, at), text.slice(at, at + WINDOW)];
  const followsDigit = expected !== 'character' && /\d/.test(before.slice(-1));
  if (after === '' || (followsDigit && /^(?:\.|[eE][+-]?)$/.test(after))) return 'an early end';
  if (followsDigit && /^[\d.eExX_]/.test(after)) return 'a number that JSON does not allow';
  if (expected !== 'character' && /^[\]}]/.test(after) && before.trimEnd().endsWith(',')) {
    return 'a trailing comma';
  }
  return (
    CAUSES.find(([states, found]) => states.includes(expected) && found.test(after))?.[2] ??
    'text after the value'
  );
}

function placeOf(text: string, at: number): string {
  let [line, column] = [1, 1];
  for (let index = 0; index < at; index++) {
    const unit = text.charCodeAt(index);
    if (unit === 10 || (unit === 13 && text.charCodeAt(index + 1) !== 10)) {
      line++;
      column = 1;
    } else if (unit < 0xdc00 || unit > 0xdfff) column++;
  }
  return `line ${line}, column ${column}`;
}

/** Where and why text is no JSON. Unlike the engine's messages, it quotes nothing, and is the same everywhere. */
export function explainBrokenJson(text: string): string | undefined {
  try {
    readJson(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof BrokenJson)) throw error;
    return `at ${placeOf(text, error.at)}: ${causeOf(text, error)}`;
  }
}
