import { t } from 'structgate';
import { issuesOf, messagesOf, TEXT } from '../../support/issues';

describe('int', () => {
  test.each(['5', 1.5, NaN, Infinity, 2 ** 53, null, true])('refuses the JSON %p', (input) => {
    expect(issuesOf(t.int(), input)).toEqual(['type']);
  });

  test.each([
    ['42', 42],
    [' -7 ', -7],
    ['+007', 7],
    ['-0', 0],
    ['9007199254740991', 2 ** 53 - 1],
  ])('reads the text %j as %d', (text, expected) => {
    expect(t.int().parse(text, TEXT)).toBe(expected);
  });

  test.each([
    '1.5',
    '1.0',
    '1e3',
    '0x10',
    '12px',
    'Infinity',
    '9007199254740992',
    '٣',
    ' ',
    '-',
    '1 2',
  ])('refuses the text %j', (text) => {
    expect(issuesOf(t.int(), text, TEXT)).toEqual(['type']);
  });

  test.each([
    [8, undefined, -128, 127],
    [16, { unsigned: true }, 0, 65535],
    [32, {}, -(2 ** 31), 2 ** 31 - 1],
  ])('%d bits %j hold %d to %d', (bits, options, min, max) => {
    const type = t.array(t.int().bits(bits, options));
    expect(issuesOf(type, [min - 1, min, max, max + 1])).toEqual(['0 too_small', '3 too_big']);
  });
});

describe('number', () => {
  test.each([
    ['1.5', 1.5],
    ['.5', 0.5],
    ['5.', 5],
    [' -1E-2 ', -0.01],
  ])('reads the text %j', (text, expected) => {
    expect(t.number().parse(text, TEXT)).toBe(expected);
  });

  test.each(['NaN', 'Infinity', '1e999', '0x10', '1_000', '.'])('refuses the text %j', (text) => {
    expect(issuesOf(t.number(), text, TEXT)).toEqual(['type']);
  });

  test.each(['1,5', '1,000.5'])('names the comma in %j', (text) => {
    expect(messagesOf(t.number(), text, TEXT)[0]).toMatch(/comma/);
  });

  test('gt and lt leave out their bounds', () => {
    expect(t.array(t.number().gt(0).lt(1)).safeParse([0, 0.5, 1]).issues).toEqual([
      {
        path: [0],
        code: 'too_small',
        message: 'must be greater than 0',
        params: { min: 0, exclusive: true },
      },
      {
        path: [2],
        code: 'too_big',
        message: 'must be less than 1',
        params: { max: 1, exclusive: true },
      },
    ]);
  });

  test.each([
    [19.99, 0.01, true],
    [0.3, 0.1, true],
    [-7.5, 2.5, true],
    [1e21, 0.1, true],
    [3e-7, 1e-7, true],
    [0, 0.07, true],
    [19.999, 0.01, false],
    [0.1 + 0.2, 0.1, false],
    [10, 3, false],
  ])('%d by %d is %s', (value, step, isMultiple) => {
    expect(issuesOf(t.number().multipleOf(step), value)).toEqual(isMultiple ? [] : ['multiple_of']);
  });

  test('float32 checks the range and keeps the value', () => {
    expect(t.number().float32().parse(0.1)).toBe(0.1);
    expect(issuesOf(t.number().float32(), 1e39)).toEqual(['too_big']);
  });
});
