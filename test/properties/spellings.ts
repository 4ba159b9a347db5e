import fc from 'fast-check';

/** Bytes that mean something in JSON or in UTF-8. */
const TELLING = [
  ...Buffer.from('"\\/{}[]:,-+.019eEtfnu \n\t'),
  0,
  0x1f,
  0x7f,
  0x80,
  0xc3,
  0xed,
  0xf0,
  0xff,
];
const LONG_NUMBERS = [
  '9007199254740993',
  '-1.00000000000000000001',
  '1e400',
  '12345678901234567890e-18',
  '0.0000000000000000',
  '1E2',
];
const STRANGERS = [
  1,
  'é🙂\n"',
  null,
  [],
  {},
  [{ a: [true, false, -0.5e-7], '\\': {} }],
  'x'.repeat(2100),
];

/** A value as JSON, spelled in any of the ways that clients do. `pick(n)` gives a number below n. */
function spell(value, pick, wildness) {
  const rarely = () => pick(24) < wildness;
  const oneOf = (choices) => choices[pick(choices.length)];
  const space = () => (rarely() ? oneOf([' ', '\n  ', '\t', '\r\n']) : '');
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const string = (text) =>
    rarely()
      ? `"${text
          .split('')
          .map((unit) => (pick(2) ? escape(unit) : JSON.stringify(unit).slice(1, -1)))
          .join('')}"`
      : JSON.stringify(text);

  function bare(each) {
    if (typeof each === 'string') {
      return /^-?[1-9][\d.]*$/.test(each) && rarely() ? each : string(each);
    }
    if (typeof each === 'number' && rarely()) {
      return oneOf([
        each.toFixed(2),
        each.toFixed(20),
        each.toExponential(),
        `${each * 100}E-2`,
        oneOf(LONG_NUMBERS),
      ]);
    }
    if (Array.isArray(each)) return `[${each.map(any).join() || space()}]`;
    if (typeof each !== 'object' || each === null) return JSON.stringify(each);
    const entries = Object.entries(each);
    const insert = (entry) => entries.splice(pick(entries.length + 1), 0, entry);
    if (entries.length > 0 && rarely()) {
      insert([oneOf(entries)[0], pick(2) ? oneOf(entries)[1] : oneOf(STRANGERS)]);
    }
    if (entries.length > 0 && rarely()) {
      const index = pick(entries.length);
      const [key, item] = pick(2) ? entries[index] : entries.splice(index, 1)[0];
      insert([key.replace('_alias', ''), item]);
    }
    if (rarely()) {
      insert([oneOf(['', 'k', 'key', 'key00', 'valu', 'é', '__proto__', '7']), oneOf(STRANGERS)]);
    }
    if (rarely()) entries.reverse();
    return `{${entries.map(([key, item]) => `${space()}${string(key)}${space()}:${any(item)}`).join() || space()}}`;
  }

  const any = (each) => space() + bare(each) + space();
  return any(value);
}

function damage(bytes, pick) {
  const [at, byte] = [pick(bytes.length), TELLING[pick(TELLING.length)]];
  const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
  const ways = [
    [before],
    [before, after.subarray(1)],
    [before, [byte], after],
    [before, [byte], after.subarray(1)],
    [bytes, [byte]],
  ];
  return Buffer.concat(ways[pick(ways.length)].map((part) => Buffer.from(part)));
}

/** Gives a value's bodies: respelled, reordered, with repeated keys, cut, and with bytes changed. */
export const spellers = fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 })).map((seed) => {
  const bodiesOf = (value) => {
    let state = seed;
    const pick = (count) => (state = (state * 48_271) % (2 ** 31 - 1)) % count;
    const whole = [0, 1, 3, 8].map((wildness) => Buffer.from(spell(value, pick, wildness)));
    return [...whole, ...whole.map((bytes) => damage(bytes, pick))];
  };
  return Object.assign(bodiesOf, { [fc.toStringMethod]: () => `speller ${seed}` });
});
