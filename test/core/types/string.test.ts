import { t } from 'structgate';
import { issuesOf, messagesOf, TEXT } from '../../support/issues';

test.each([5, null, true, ['a'], {}])('refuses %j', (input) => {
  expect(issuesOf(t.string(), input)).toEqual(['type']);
});

test.each([
  ['a', 1],
  ['🙂', 1],
  ['🙂🙂a', 3],
  ['e\u0301', 2],
  ['\ud83d\ud83d', 2],
  ['', 0],
])('counts %j as %d code points', (text, length) => {
  expect(t.string().length(length).parse(text)).toBe(text);
  expect(issuesOf(t.string().min(length + 1), text)).toEqual(['too_small']);
  expect(issuesOf(t.string().max(length), `${text}🙂`)).toEqual(['too_big']);
});

test('runs steps in the order written, up to the first failure', () => {
  expect(issuesOf(t.string().trim().min(2), ' a ')).toEqual(['too_small']);
  expect(t.string().min(2).trim().uppercase().parse(' a ')).toBe('A');
  expect(issuesOf(t.string().min(5).email(), 'a')).toEqual(['too_small']);
});

test('nonEmpty refuses white space alone', () => {
  expect(messagesOf(t.string().nonEmpty(), ' \n')).toEqual(['must not be blank']);
});

test('a global pattern keeps no state between calls', () => {
  const type = t.string().pattern(/^a/g);
  expect(['a', 'a', 'b'].map((text) => type.safeParse(text).ok)).toEqual([true, true, false]);
});

test('every method leaves the type as it was', () => {
  const base = t.string();
  base.min(5).optional();
  expect(base.parse('a')).toBe('a');
  expect(issuesOf(base, undefined)).toEqual(['required']);
});

test('a number becomes a string only if its digits are exact', () => {
  expect(t.string().coerce().parse(12)).toBe('12');
  expect(issuesOf(t.string(), 2 ** 53 + 2, TEXT)).toEqual(['type']);
});

const formats = {
  email: [
    ["o'neil+tag@mail.example.org", 'a@b.co'],
    [
      'a@localhost',
      'a..b@c.de',
      'a@-b.de',
      'a@b.de\n',
      `${'a'.repeat(65)}@b.de`,
      `a@${'b'.repeat(64)}.de`,
    ],
  ],
  url: [
    ['https://example.com', 'HTTP://bücher.example:8080/ä?q=1#top'],
    [
      'example.com',
      'javascript:alert(1)',
      'ftp://a.de',
      'http:a.de',
      'http:///a',
      ' http://a.de',
      'http://a.de\\@b.de',
      'http://a:b',
    ],
  ],
  uri: [
    ['urn:isbn:123', 'git+ssh://me@[::1]:22/a?b#c'],
    ['/relative', 'http://a b', 'a:%zz', 'a://[nope]', 'a:b#c#d'],
  ],
  uuid: [['0191c9a2-7b3e-7c11-8f00-AABBCCDDEEFF'], ['0191c9a27b3e7c118f00aabbccddeeff', '']],
  ip: [['10.0.0.1', '::1'], ['10.0.0']],
  ipv4: [['255.0.10.199'], ['256.0.0.1', '01.2.3.4', '::1']],
  ipv6: [
    ['::', '1:2:3:4:5:6:7:8', '::ffff:1.2.3.4'],
    ['1::2::3', '1:2:3:4:5:6:7', '1:2:3:4::5:6:7:8', 'fe80::1%eth0', '1.2.3.4'],
  ],
  hostname: [
    ['a-b.example', 'x'],
    ['a_b', 'a.', `${'a'.repeat(64)}.de`],
  ],
  base64: [
    ['', 'YQ==', 'YWI=', 'a+/9'],
    ['YQ', 'Y===', 'a-_9', 'YQ==YQ=='],
  ],
  isoDate: [
    ['2024-02-29', '0000-01-01'],
    ['2100-02-29', '2024-2-9', '2024-13-01'],
  ],
  isoTime: [
    ['10:00:00.5+02:00', '00:59:60+01:00'],
    ['10:00:00', '24:00:00Z', '10:00:60Z'],
  ],
  isoDateTime: [['2024-02-29T10:00:00Z'], ['2024-02-29 10:00:00Z', '2024-02-30T10:00:00Z']],
  isoDuration: [
    ['P3Y', 'PT5M30S', 'P6W'],
    ['P', 'P1DT', 'PT1.5S'],
  ],
  numeric: [
    ['007', '-1.50'],
    ['1e3', '1.', ' 1'],
  ],
};

describe.each(Object.entries(formats))('%s', (name, [good, bad]) => {
  const type = t.string()[name]();
  test.each(good)('takes %j', (text) => {
    expect(type.parse(text)).toBe(text);
  });
  test.each(bad)('refuses %j', (text) => {
    expect(issuesOf(type, text)).toEqual(['format']);
  });
  test('takes a message', () => {
    expect(messagesOf(t.string()[name]('no'), '?')).toEqual(['no']);
  });
});

test('url takes other protocols when asked to', () => {
  const type = t.string().url({ protocols: ['mailto', 'WSS:'] });
  const texts = ['mailto:a@b.de', 'wss://a.de', 'https://a.de', 'mailto:'];
  expect(texts.map((text) => type.safeParse(text).ok)).toEqual([true, true, false, false]);
});

test('url gives the same answer once it has been optimized', () => {
  const links = Array(20_000).fill('http://bücher.example');
  expect(t.array(t.string().url()).safeParse(links).ok).toBe(true);
});

test.each([
  ...['a..b', '.a', 'a,b', 'a%2Cb', 'a:', 'https://a.de', '*.a.de', '[::1]:'].map((host) => [
    host,
    false,
  ]),
  ...['db:5432', 'my_host', 'bücher.example.', '[::1]', '10.0.0.1', 'u:p@a.de'].map((host) => [
    host,
    true,
  ]),
])('a URL with the host %s is valid: %s', (host, isValid) => {
  const url = t.string().url({ protocols: ['http', 'redis'] });
  expect(url.safeParse(`http://${host}/`).ok).toBe(isValid);
  expect(url.safeParse(`redis://${host.replace('%2C', ',')}/0`).ok).toBe(isValid);
});

test.each([
  ...['\0', '\u001b', '\u007f', '\u0085', '\ud800', 'a\udc00'].map((text) => [text, false]),
  ...['', 'a\tb\r\n', '👩‍👧', 'größe\u00a0'].map((text) => [text, true]),
])('%j is printable: %s', (text, isValid) => {
  expect(t.string().printable().safeParse(text).ok).toBe(isValid);
});
