import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Struct, t } from 'structgate';
import { fromXml, toXml, type ToXmlOptions } from 'structgate/xml';

enum Level {
  Low,
  High,
}

class Card extends Struct({ kind: t.literal('card'), last4: t.string() }) {}
class Cash extends Struct({ kind: t.literal('cash') }) {}

class Order extends Struct(
  {
    orderId: t.bigint(),
    note: t.string().alias('remark'),
    total: t.decimal(10, 2),
    weight: t.number(),
    isPaid: t.boolean(),
    coupon: t.string().nullable(),
    gift: t.string().optional(),
    level: t.enum(Level),
    levelName: t.enum(Level).byName(),
    day: t.date(),
    placedAt: t.datetime(),
    seenAt: t.datetime({ unix: 'seconds' }),
    dueAt: t.datetime({ format: 'dd/MM/yyyy HH:mm' }),
    none: t.array(t.int()),
    grid: t.array(t.array(t.int())),
    pair: t.tuple([t.string(), t.int()]),
    tags: t.set(t.string()),
    stock: t.map(t.int(), t.bigint()),
    labels: t.record(t.string(), t.string()),
    extra: t.object({ giftWrap: t.boolean().optional() }),
    payments: t.array(t.union([Card, Cash])),
    filter: t.json(t.object({ since: t.date() })),
    link: t.custom({ parse: (input) => new URL(String(input)), serialize: (url) => url.href }),
  },
  { rename: 'snake' },
) {}

const values = {
  orderId: 9007199254740993n,
  note: ' <a> & "é" 😀\r\n',
  total: '19.90',
  weight: 1e-7,
  isPaid: false,
  coupon: null,
  level: Level.High,
  levelName: Level.Low,
  day: new Date('2024-02-29T00:00Z'),
  placedAt: new Date('2024-01-02T03:04:05.678Z'),
  seenAt: new Date('2024-01-02T03:04:05Z'),
  dueAt: new Date('2024-03-04T05:06Z'),
  none: [],
  grid: [[1], [2, 3]],
  pair: ['007', 7] as const,
  tags: new Set(['a']),
  stock: new Map([[1, 2n]]),
  labels: { 'a b': 'c', '': '' },
  extra: {},
  payments: [{ kind: 'card', last4: '0042' }, { kind: 'cash' }] as const,
  filter: { since: new Date('2024-01-01T00:00Z') },
  link: new URL('https://example.com/a?b=c'),
};

// What this release wrote for those values.
const json =
  '{"order_id":"9007199254740993","remark":" <a> & \\"é\\" 😀\\r\\n","total":"19.90",' +
  '"weight":1e-7,"is_paid":false,"coupon":null,"level":1,"level_name":"Low","day":"2024-02-29",' +
  '"placed_at":"2024-01-02T03:04:05.678Z","seen_at":1704164645,"due_at":"04/03/2024 05:06",' +
  '"none":[],"grid":[[1],[2,3]],"pair":["007",7],"tags":["a"],"stock":{"1":"2"},' +
  '"labels":{"a b":"c","":""},"extra":{},"payments":[{"kind":"card","last4":"0042"},' +
  '{"kind":"cash"}],"filter":"{\\"since\\":\\"2024-01-01\\"}",' +
  '"link":"https://example.com/a?b=c"}';
const xml =
  '<?xml version="1.0" encoding="UTF-8"?><order xmlns:sg="urn:structgate"' +
  ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><order_id>9007199254740993</order_id>' +
  '<remark> &lt;a&gt; &amp; &quot;é&quot; 😀&#13;\n</remark><total>19.90</total>' +
  '<weight>1e-7</weight><is_paid>false</is_paid><coupon xsi:nil="true"/><level>1</level>' +
  '<level_name>Low</level_name><day>2024-02-29</day>' +
  '<placed_at>2024-01-02T03:04:05.678Z</placed_at><seen_at>1704164645</seen_at>' +
  '<due_at>04/03/2024 05:06</due_at><none sg:type="list"></none><grid sg:type="list">' +
  '<item sg:type="list"><item>1</item></item><item sg:type="list"><item>2</item>' +
  '<item>3</item></item></grid><pair>007</pair><pair>7</pair><tags>a</tags><stock>' +
  '<_x0031_>2</_x0031_></stock><labels><a_x0020_b>c</a_x0020_b><_x_></_x_></labels>' +
  '<extra sg:type="object"/><payments><kind>card</kind><last4>0042</last4></payments><payments>' +
  '<kind>cash</kind></payments><filter>{&quot;since&quot;:&quot;2024-01-01&quot;}</filter>' +
  '<link>https://example.com/a?b=c</link></order>';

const plainOf = (order: Order) => ({ ...order.toObject(), link: order.link.href });
const expected = { ...values, link: values.link.href };

void test('stored JSON reads back', () => {
  assert.deepEqual(plainOf(Order.fromJson(json)), expected);
  assert.deepEqual(plainOf(Order.parse(JSON.parse(json))), expected);
});

void test('stored XML reads back', () => {
  assert.deepEqual(plainOf(fromXml(Order, xml)), expected);
});

void test('the same text is written', () => {
  const options: ToXmlOptions = { root: 'order' };
  assert.equal(JSON.stringify(new Order(values)), json);
  assert.equal(toXml(new Order(values), options), xml);
});

void test('outputAs and serialize decide what is written', () => {
  const cents = t.int().serialize((value) => value / 100);
  class Price extends Struct({ cents: cents.outputAs('euros') }) {}
  assert.deepEqual(new Price({ cents: 250 }).toJSON(), { euros: 2.5 });
});
