import Big from 'big.js';
import BigNumber from 'bignumber.js';
import { Binary, Decimal128, Long, ObjectId, UUID } from 'bson';
import Decimal from 'decimal.js';
import { encode, encodeRequest, t, ValidationError } from 'structgate';

const [money, day, moment] = [t.decimal(20, 4), t.string().isoDate(), t.string().isoDateTime()];
const uuid = '0f8fad5b-d9cb-469f-a165-70867728950e';
const collection = {
  *[Symbol.iterator]() {
    yield* ['1', 2];
  },
};

describe.each([
  ['alone', (type, value) => JSON.parse(encode(type, value))],
  ['in a row', (type, value) => JSON.parse(encode({ value: type }, { value })).value],
  [
    'for serialize',
    (type, value) =>
      JSON.parse(
        encode(
          t.object({ value: type }).serialize((dto) => encode(type, dto.value)),
          { value },
        ),
        (_key, text) => JSON.parse(text),
      ),
  ],
])("a driver's value %s", (_, written) => {
  test.each([
    [t.int(), '-42', -42],
    [t.int(), 9007199254740991n, 9007199254740991],
    [t.number(), '1.5e-7', 1.5e-7],
    [t.number(), '0.12345678901234567890123', 0.12345678901234568],
    [t.number(), -3n, -3],
    [t.number(), new Decimal('19.99'), 19.99],
    [t.bigint(), 5, '5'],
    [t.bigint(), '+9007199254740993', '9007199254740993'],
    [t.bigint(), Long.MIN_VALUE, '-9223372036854775808'],
    [money, 19.9, '19.9000'],
    [money, 1e-7, '0.0000001'],
    [money, -5n, '-5.0000'],
    [money, '19.9', '19.9'],
    [t.decimal(5, 0), 12, '12'],
    [money, new Decimal('1e21'), '1000000000000000000000.0000'],
    [money, new Big('-0.123456'), '-0.123456'],
    [money, new BigNumber(0), '0.0000'],
    [money, Decimal128.fromString('1E-3'), '0.0010'],
    [money, Decimal128.fromString('1.500000'), '1.5000'],
    [t.boolean(), 0, false],
    [t.boolean(), 1n, true],
    [t.string(), new ObjectId('a'.repeat(24)), 'a'.repeat(24)],
    [t.string(), new UUID(uuid), uuid],
    [t.string(), new Binary(new UUID(uuid).buffer, 4), uuid],
    [t.datetime(), '2024-01-02 03:04:05.678901+00', '2024-01-02T03:04:05.678Z'],
    [t.datetime({ requireOffset: true }), '2024-01-02 03:04:05', '2024-01-02T03:04:05.000Z'],
    [t.datetime({ unix: 'seconds' }), '1970-01-01T01:00:05+01:00', 5],
    [t.date({ format: 'dd.MM.yyyy' }), '2024-03-10', '10.03.2024'],
    [t.date(), new Date(2024, 2, 10), '2024-03-10'],
    [day, new Date(2024, 2, 10), '2024-03-10'],
    [day, new Date('2024-03-10'), '2024-03-10'],
    [moment, new Date(5), '1970-01-01T00:00:00.005Z'],
    [moment, '2024-01-02 03:04:05', '2024-01-02 03:04:05'],
    [t.array(t.int()), collection, [1, 2]],
    [t.set(t.int()), ['1', 1], [1]],
    [t.union([t.int(), t.string()]), '5', '5'],
    [t.union([t.int(), t.boolean()]), '5', 5],
    [t.union([t.array(t.int()), t.array(t.string())]), ['5'], ['5']],
    [t.union([t.object({ _id: t.string() }), t.string()]), new UUID(uuid), uuid],
  ])('is converted (%#)', (type, value, expected) => {
    expect(written(type, value)).toEqual(expected);
  });

  test.each([
    [t.int(), '9007199254740992'],
    [t.int(), '1.0'],
    [t.int(), ''],
    [t.number(), 'NaN'],
    [t.number(), ' 1'],
    [t.number(), `0.${'1'.repeat(1000)}`],
    [t.number(), 2n ** 53n],
    [t.bigint(), 2 ** 53],
    [t.bigint(), '9'.repeat(1001)],
    [t.bigint(), { _bsontype: 'Long' }],
    [money, NaN],
    [money, new Decimal(NaN)],
    [money, new BigNumber(Infinity)],
    [money, new Decimal('1e900000000')],
    [money, Decimal128.fromString('1E+6000')],
    [money, { s: 1, e: 0, d: [1] }],
    [t.boolean(), 2],
    [t.boolean(), '1'],
    [t.string(), new Binary(Buffer.alloc(16))],
    [t.string(), new Date(0)],
    [t.datetime(), '2024-02-30 00:00:00'],
    [t.datetime(), 0],
    [t.date(), new Date(2024, 2, 10, 12, 1)],
    [day, new Date(NaN)],
    [t.array(t.string()), 'abc'],
    [t.array(t.int()), Buffer.from('a')],
    [t.array(t.unknown()), new Map()],
    [t.array(t.int()), [1].values()],
  ])('is a mismatch (%#)', (type, value) => {
    expect(() => written(type, value)).toThrow(ValidationError);
  });
});

test('parse and encodeRequest convert none of them', () => {
  expect(t.int().safeParse('5').ok).toBe(false);
  expect(() => encodeRequest(t.int(), '5')).toThrow(ValidationError);
});

describe('a tag in the form of a driver', () => {
  const member = (tag) => t.object({ v: t.literal(tag), token: t.string().secret() });
  const row = (v) => ({ v, token: 'SECRET', hash: 'EXTRA' });

  test.each([
    [1, '1'],
    [1, 1n],
    [true, 1],
    [false, 0n],
  ])('chooses the member %p for %p', (tag, given) => {
    for (const type of [
      t.union([member(tag)], { otherwise: t.unknown() }),
      t.union([member('other'), member(tag)]),
      t.union([t.object({ id: t.int() }), member(tag), t.int()]),
    ]) {
      expect(encode(type, row(given))).toBe(`{"v":${tag}}`);
    }
  });

  test.each([
    ['1', 1],
    [1, true],
    [1, Buffer.from([1])],
  ])('that is like %p, but cannot be converted, is a mismatch', (tag, given) => {
    const type = t.union([member(tag)], { otherwise: t.unknown() });
    expect(() => encode(type, row(given))).toThrow(ValidationError);
  });

  test('loses to a member that has it as it is', () => {
    expect(encode(t.union([member(1), member('1')]), row('1'))).toBe('{"v":"1"}');
    expect(encode(t.union([t.enum([1, 2]), t.bigint()]), '1')).toBe('"1"');
  });

  test('is another tag to encodeRequest, as it is to the server', () => {
    expect(encodeRequest(t.union([member(1)], { otherwise: t.unknown() }), { v: '1' })).toBe(
      '{"v":"1"}',
    );
  });
});
