import assert from 'node:assert/strict';
import { test } from 'node:test';
import { decode, encode, encodeRequest, Struct, t, toObject } from 'structgate';
import { fromXml, parseXml, toXml } from 'structgate/xml';

enum State {
  Open,
  Closed,
}

class Fee extends Struct({ kind: t.literal('fee'), amount: t.decimal(30, 10) }) {}
class Gift extends Struct({ kind: t.literal('gift'), from: t.string().nullable() }) {}

class Ledger extends Struct(
  {
    ledgerId: t.bigint(),
    title: t.string().alias('name'),
    rate: t.number(),
    isOpen: t.boolean(),
    owner: t.string().optional(),
    state: t.enum(State).byName(),
    day: t.date({ format: 'd.M.yyyy' }),
    openedAt: t.datetime(),
    seenAt: t.datetime({ unix: 'milliseconds' }),
    entries: t.array(t.union([Fee, Gift], { otherwise: t.object({ kind: t.string() }) })),
    range: t.tuple([t.date(), t.bigint()]),
    flags: t.set(t.int()),
    totals: t.map(t.string(), t.decimal(6, 2)),
    groups: t.record(t.string(), t.array(t.string())),
    query: t.json(t.array(t.bigint())),
    layout: t.object({ pageSize: t.int() }),
  },
  { rename: 'kebab' },
) {}

const values = {
  ledgerId: -9007199254740993n,
  title: '\t"a" \\ <b> & é 😀',
  rate: 1e21,
  isOpen: true,
  state: State.Closed,
  day: new Date('2024-02-09T00:00Z'),
  openedAt: new Date('0999-01-02T03:04:05.006Z'),
  seenAt: new Date('2024-01-02T03:04:05.678Z'),
  entries: [
    { kind: 'fee', amount: '12345678901234567.2500' },
    { kind: 'gift', from: null },
    { kind: 'other' },
  ] as const,
  range: [new Date('2024-01-01T00:00Z'), 5n] as const,
  flags: new Set([2, 1]),
  totals: new Map([['1 €', '0.50']]),
  groups: { none: [], one: ['a'] },
  query: [1n],
  layout: { pageSize: 20 },
};

// What this release wrote for those values.
const json =
  '{"ledger-id":"-9007199254740993","name":"\\t\\"a\\" \\\\ <b> & é 😀","rate":1e+21,' +
  '"is-open":true,"state":"Closed","day":"9.2.2024","opened-at":"0999-01-02T03:04:05.006Z",' +
  '"seen-at":1704164645678,"entries":[{"kind":"fee","amount":"12345678901234567.2500"},' +
  '{"kind":"gift","from":null},{"kind":"other"}],"range":["2024-01-01","5"],"flags":[2,1],' +
  '"totals":{"1 €":"0.50"},"groups":{"none":[],"one":["a"]},"query":"[\\"1\\"]",' +
  '"layout":{"page-size":20}}';
const xml =
  '<?xml version="1.0" encoding="UTF-8"?><Ledger xmlns:sg="urn:structgate"' +
  ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">' +
  '<ledger-id>-9007199254740993</ledger-id><name>\t&quot;a&quot; \\ &lt;b&gt; &amp; é 😀</name>' +
  '<rate>1e+21</rate><is-open>true</is-open><state>Closed</state><day>9.2.2024</day>' +
  '<opened-at>0999-01-02T03:04:05.006Z</opened-at><seen-at>1704164645678</seen-at><entries>' +
  '<kind>fee</kind><amount>12345678901234567.2500</amount></entries><entries><kind>gift</kind>' +
  '<from xsi:nil="true"/></entries><entries><kind>other</kind></entries>' +
  '<range>2024-01-01</range><range>5</range><flags>2</flags><flags>1</flags><totals>' +
  '<_x0031__x0020__x20AC_>0.50</_x0031__x0020__x20AC_></totals><groups>' +
  '<none sg:type="list"></none><one>a</one></groups><query>[&quot;1&quot;]</query><layout>' +
  '<page-size>20</page-size></layout></Ledger>';

void test('stored JSON reads back', () => {
  assert.deepEqual(toObject(decode(Ledger, Buffer.from(json))), values);
  assert.deepEqual(toObject(Ledger.fromJson(json)), values);
  assert.deepEqual(toObject(Ledger.parse(JSON.parse(json))), values);
});

void test('stored XML reads back', () => {
  assert.deepEqual(toObject(fromXml(Ledger, xml)), values);
  assert.doesNotThrow(() => parseXml(xml));
});

void test('the same text is written', () => {
  assert.equal(encode(Ledger, { ...values, owner: null }), json);
  assert.equal(encodeRequest(Ledger, values), json);
  assert.equal(JSON.stringify(new Ledger(values)), json);
  assert.equal(toXml(new Ledger(values)), xml);
});

void test('what encode wrote for a bare type reads back', () => {
  const Visits = t.array(t.object({ id: t.bigint().alias('ID'), on: t.date() }));
  const visits = [{ id: 1n, on: new Date('2024-02-29T00:00Z') }];
  const text = '[{"ID":"1","on":"2024-02-29"}]';
  assert.deepEqual(decode(Visits, text), visits);
  assert.equal(encode(Visits, visits), text);
});
