import fc from 'fast-check';
import { Struct, t, ValidationError } from 'structgate';
import { fromXml, parseXml, toXml } from 'structgate/xml';
import { holds } from '../support/properties';

class Order extends Struct({
  id: t.int(),
  code: t.string().optional(),
  tags: t.array(t.string()).optional(),
  items: t.array(t.object({ sku: t.string() })).optional(),
  note: t.string().nullable().optional(),
  key: t.string().secret().optional(),
}) {}

test.each([
  ['<code>007</code>', { code: '007' }],
  [
    '<code> a &lt;&#233;&#x1F642;&amp;amp;<![CDATA[<!DOCTYPE &amp;]]><!-- <!x --> </code>',
    { code: ' a <é🙂&amp;<!DOCTYPE &amp; ' },
  ],
  ['<tags>a</tags>', { tags: ['a'] }],
  ['<tags>a</tags><code/><tags>b</tags>', { tags: ['a', 'b'], code: '' }],
  ['<tags><string>a</string></tags>', { tags: ['a'] }],
  ['<tags>\r\n  </tags>', { tags: [] }],
  ['<items><sku>a</sku></items>', { items: [{ sku: 'a' }] }],
  ['<items><item sku="a"/><item sku="b"/></items>', { items: [{ sku: 'a' }, { sku: 'b' }] }],
  ['<note xsi:nil="true"/><x:code xmlns:x="urn:x">a</x:code>', { note: null, code: 'a' }],
])('reads %s', (xml, expected) => {
  const order = fromXml(
    Order,
    `\ufeff<?xml version="1.0"?>\n<order xmlns="urn:a" id=" 5 ">\n${xml}\n</order>\n`,
    { strict: true },
  );
  expect(order.toObject()).toEqual({ id: 5, ...expected });
});

test.each([
  ['<order/>', 'id is required'],
  ['<order id="1"><id>2</id></order>', 'id must be sent once'],
  ['<a><b></a></b>', 'not well-formed (line 1)'],
  ['<a><b>', 'not well-formed'],
  ['', 'not well-formed'],
  ['<a/><b/>', 'one root'],
  ['<a/>text', 'one root'],
  ['<a>&nbsp;</a>', 'unknown entity'],
  ['<a>&#0;</a>', 'unknown entity'],
  ['<a b="<"/>', 'not escaped'],
  ['<a>\u0001</a>', 'control character'],
  ['<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>', 'DOCTYPE'],
  ['<a><!doctype a></a>', 'DOCTYPE'],
  ['<a>'.repeat(5000) + '</a>'.repeat(5000), 'too deeply'],
])('refuses what is wrong (%#)', (xml, cause) => {
  expect(() => fromXml(Order, xml)).toThrow(ValidationError);
  expect(() => fromXml(Order, xml)).toThrow(cause);
});

test('a DOCTYPE cannot hide behind the look of a comment', () => {
  expect(() => parseXml('<?a <!-- ?><!DOCTYPE a [<!ENTITY e "x">]><?b --> ?><a/>')).toThrow(
    'DOCTYPE',
  );
});

test('names that objects inherit are ordinary keys', () => {
  const data = parseXml('<a constructor="1"><toString>2</toString><__proto__><b/></__proto__></a>');
  expect(Object.entries(data)).toEqual([
    ['constructor', '1'],
    ['toString', '2'],
    ['__proto__', { b: '' }],
  ]);
});

// What users have stored must stay readable, so these documents never change.
test.each([
  [
    { id: 1, code: '<b>&"', tags: ['a'], key: 'hunter2' },
    '<Order><id>1</id><code>&lt;b&gt;&amp;&quot;</code><tags>a</tags></Order>',
  ],
  [
    { id: 1, tags: [], note: null },
    '<Order xmlns:sg="urn:structgate" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><id>1</id><tags sg:type="list"></tags><note xsi:nil="true"/></Order>',
  ],
])('writes and reads %j', (input, body) => {
  const [order, xml] = [Order.parse(input), `<?xml version="1.0" encoding="UTF-8"?>${body}`];
  expect(toXml(order)).toBe(xml);
  expect(fromXml(Order, xml).toJSON()).toEqual(order.toJSON());
});

test('refuses to write what XML cannot hold', () => {
  expect(() => toXml(Order.parse({ id: 1, code: '\0' }))).toThrow(/code holds a character/);
});

test('fromXml reads back what toXml writes, whatever the keys and texts', () => {
  const text = fc.string({
    unit: fc.constantFrom(
      'a',
      '0',
      ' ',
      '\n',
      '\r',
      '\t',
      ',',
      ':',
      '<',
      '&',
      '"',
      ']]>',
      '_x0041_',
      '_x_',
      '#text',
      'é',
      '🙂',
      'xmlns',
    ),
    maxLength: 3,
  });
  const list = (item) => fc.array(item, { maxLength: 3 });
  const Stored = Struct({
    text: t.string().nullable(),
    lists: t.array(t.array(t.string().nullable()).csv()),
    csv: t.array(t.string()).csv(),
    records: t.array(t.record(t.string(), t.array(t.string()))),
    rows: t.array(t.object({ item: t.int().optional(), at: t.datetime().optional() })),
  });
  const values = fc.record({
    text: fc.option(text),
    lists: list(list(fc.option(text))),
    csv: list(text),
    records: list(fc.dictionary(text, list(text), { maxKeys: 2 })),
    rows: list(
      fc.record({ item: fc.integer(), at: fc.constant(new Date(5)) }, { requiredKeys: [] }),
    ),
  });
  holds(
    fc.property(values, text, (value, root) => {
      const stored = Stored.parse(value);
      expect(fromXml(Stored, toXml(stored, { root }))).toStrictEqual(stored);
    }),
  );
});

describe('namespaces and instructions', () => {
  const XSI = 'http://www.w3.org/2001/XMLSchema-instance';

  test.each([
    [`<u xmlns:i="${XSI}"><a i:nil="true"/></u>`, { a: null }],
    [`<u><a xmlns:p2="${XSI}" p2:nil=" 1 "/><b xsi:nil="true"/></u>`, { a: null, b: null }],
    [`<u xmlns:i="${XSI}"><a i:type="b">5</a></u>`, { a: '5' }],
    [`<u xmlns:i="${XSI}"><a xmlns:i="urn:other" i:nil="true"/></u>`, { a: { nil: 'true' } }],
    ['<u xmlns:xsi="urn:other"><a xsi:nil="true"/></u>', { a: { nil: 'true' } }],
    ['<u xmlns:s="urn:structgate"><a s:type="list"/></u>', { a: [] }],
    [`<u><?p it's ?><b>1</b><?p it's ?><c>2</c></u>`, { b: '1', c: '2' }],
    ['<u><?p " ?><b>1<?p " ?>2</b><c><![CDATA[<?p ?>]]></c></u>', { b: '12', c: '<?p ?>' }],
  ])('%s', (xml, data) => {
    expect(parseXml(xml)).toEqual(data);
  });
});
