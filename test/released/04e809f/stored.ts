import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decode, encode, Struct, t } from 'structgate';
import type { BsonId, Collection, DecimalObject, Encodable, EncodableFields } from 'structgate';
import type { DecodeOptions, IsoText, OmissibleKeys, Schema, StringType } from 'structgate';
import { fromXml, toXml } from 'structgate/xml';

export const Day: StringType & IsoText = t.string().isoDate();
export const Tags = t.array(t.string()).named('Tags');

export class Invoice extends Struct({
  id: t.string(),
  number: t.bigint(),
  total: t.decimal(8, 2),
  day: Day,
  paidAt: t.datetime().optional(),
  tags: Tags,
  token: t.string().secret().optional(),
}) {}

export const write = <S extends Schema>(schema: S, value: Encodable<S>): string =>
  encode(schema, value);
const fields = { id: t.bigint(), note: t.string().optional() };
export const sparse: EncodableFields<typeof fields, OmissibleKeys<typeof fields>> = { id: 1 };

const id: BsonId = { _bsontype: 'ObjectId', toHexString: () => '65a1' };
const total: DecimalObject = Object.assign({ toFixed: () => '12.5' }, { s: 1, e: 1, d: [12] });
const tags: Collection<string> = new Set(['a', 'b']);

const JSON_TEXT =
  '{"id":"65a1","number":"7","total":"12.50","day":"2025-03-01","paidAt":"2025-03-02T10:00:00.000Z","tags":["a","b"]}';
const XML_TEXT =
  '<?xml version="1.0" encoding="UTF-8"?><Invoice><id>65a1</id><number>7</number><total>12.50</total><day>2025-03-01</day><paidAt>2025-03-02T10:00:00.000Z</paidAt><tags>a</tags><tags>b</tags></Invoice>';

void test("a driver's values are written as the types' own", () => {
  const row = {
    id,
    number: 7,
    total,
    day: new Date('2025-03-01'),
    paidAt: '2025-03-02 10:00:00+00',
    tags,
    token: 'x',
  };
  assert.equal(write(Invoice, row), JSON_TEXT);
  assert.equal(encode(fields, sparse), '{"id":"1"}');
});

void test('what the release wrote is read, whole', () => {
  const options: DecodeOptions = { duplicateKeys: 'refuse' };
  const invoice = decode(Invoice, JSON_TEXT, options);
  assert.equal(JSON.stringify(invoice), JSON_TEXT);
  assert.ok(Invoice.fromJson(JSON_TEXT, options).equals(invoice));
  assert.ok(fromXml(Invoice, XML_TEXT).equals(invoice));
  assert.ok(fromXml(Invoice, toXml(invoice)).equals(invoice));
});

void test('a named type is a definition', () => {
  assert.deepEqual(Invoice.toJSONSchema().$defs, {
    Tags: { type: 'array', items: { type: 'string' } },
  });
});
