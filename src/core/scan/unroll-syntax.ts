import { allOf, integer, js, packed, type Code, type Generator } from '../compile/code';
import { skipSpace } from './scanner';
import type { Decoder } from './unroll-decode';

// The pieces of generated code that every decoder has. They work on `scanner`, `bytes`, `view` and
// the position `at`, and give up with `return`.

export const skipsSpace = (code: Generator): Code =>
  js`if (bytes[at] <= 0x20) at = ${code.ref(skipSpace)}(bytes, at);`;

/** A decoder's function for an object or a list: its variables, the code for one member, and its result. */
export function container(
  code: Generator,
  brackets: '{}' | '[]',
  parts: { before: Code; member: Code; after: Code },
): Decoder | undefined {
  const [open, close] = [integer(brackets.charCodeAt(0)), integer(brackets.charCodeAt(1))];
  const space = skipsSpace(code);
  return code.build(js`function decode(scanner, at, run, depth, maxSize) {
    const { bytes, view } = scanner;
    if (bytes[at++] !== ${open} || depth >= run.maxDepth) return;
    let quick;
    ${parts.before}
    ${space}
    if (bytes[at] !== ${close}) for (;;) {
      ${parts.member}
      if (bytes[at] !== 0x2c) {
        ${space}
        if (bytes[at] === ${close}) break;
        if (bytes[at] !== 0x2c) return;
      }
      at++;
      ${space}
    }
    scanner.at = at + 1;
    ${parts.after}
  }`) as Decoder | undefined;
}

export const passesColon = (code: Generator): Code => js`
  if (bytes[at] !== 0x3a && bytes[at = ${code.ref(skipSpace)}(bytes, at)] !== 0x3a) return;
  at++;
  ${skipsSpace(code)}`;

export const SKIPS_VALUE = js`if (!scanner.maySkip || (at = scanner.skipValue(at)) < 0) return;`;

/** Reads a key and its colon, and leaves its position among `names` in `found`, or -1. */
export function findsKey(code: Generator, names: readonly string[]): Code {
  const byFirstByte = new Map<number, Code[]>();
  names.forEach((name, index) => {
    const quoted = JSON.stringify(name);
    const { length, words } = packed(quoted);
    const matches = words.map((word, count) => {
      const read = js`view.getInt32(at + ${integer(count * 4)}, true)`;
      const rest = length - count * 4;
      return js`${rest < 4 ? js`(${read} & ${integer(2 ** (rest * 8) - 1)})` : read} === ${integer(word)}`;
    });
    const shifts =
      length > quoted.length ? js`scanner.shift += ${integer(length - quoted.length)};` : js``;
    const firstByte = ((words[0] as number) >> 8) & 0xff;
    const test = js`if (${allOf(matches)}) { found = ${integer(index)}; at += ${integer(length)}; ${shifts} break key; }`;
    byFirstByte.set(firstByte, [...(byFirstByte.get(firstByte) ?? []), test]);
  });
  return js`let found;
    key: {
      switch (bytes[at + 1]) {
        ${[...byFirstByte].map(([byte, tests]) => js`case ${integer(byte)}: ${tests} break;`)}
      }
      const escaped = scanner.strangeKey(at);
      if ((at = scanner.at) < 0) return;
      found = escaped === undefined ? -1 : ${code.ref(names)}.indexOf(escaped);
    }
    ${passesColon(code)}`;
}
