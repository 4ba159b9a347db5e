import { gzipSync } from 'node:zlib';
import { safeDecode, t } from 'structgate';
import { FORM, frameworks, JSON_TYPE, post } from '../support/frameworks';
import { file, MULTIPART, upload } from '../support/multipart';
import { promisesOf } from '../support/promises';

// Each row of the table, with its default, and each item of a list.
const promise = promisesOf('docs/reference/limits.md', /^[|-] (?!limit |-)(.*)/gm);

const MIB = 1024 * 1024;
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const codeOf = (type, json, options?) => safeDecode(type, json, options).issues?.[0].code ?? 'ok';

describe.each(frameworks)('$name', ({ validate, serve, parsers }) => {
  const guarding = (sources, options?) => serve([validate(sources, options)]);

  promise('`maxBodyBytes`, after decompression | 1 MiB | 413', async () => {
    const app = guarding(t.int());
    await post(app, JSON_TYPE, '1'.padEnd(MIB)).expect(204);
    const packed = gzipSync('1'.padEnd(MIB + 1));
    await post(app, JSON_TYPE, packed, { 'Content-Encoding': 'gzip' }).expect(413);
  });

  promise('`uploads.maxBytes`, for the whole request | 10 MiB | 413', async () => {
    const app = guarding({ body: { a: t.file() } });
    const bodyOf = (content) => `${file('a', 'a', content)}--b--`;
    const room = 10 * MIB - bodyOf('').length;
    await post(app, MULTIPART, bodyOf('a'.repeat(room))).expect(204);
    await post(app, MULTIPART, bodyOf('a'.repeat(room + 1))).expect(413);
  });

  promise('`uploads.maxFiles` | 20 | 413', async () => {
    const app = guarding({ body: { a: t.array(t.file()) } });
    await upload(app, file('a', 'a', '1').repeat(20)).expect(204);
    await upload(app, file('a', 'a', '1').repeat(21)).expect(413);
  });

  promise('`maxParameters`, in a query or a form | 1,000 | 400 for a query, 413', async () => {
    const fields = { a: t.array(t.int()).optional() };
    const app = guarding({ query: fields, body: fields }, { accepts: ['form'] });
    const pairs = (count) => times(count, () => 'a=1').join('&');
    await app.http
      .post(`/?${pairs(1000)}`)
      .send(pairs(1000))
      .expect(204);
    expect([app.dto().query.a.length, app.dto().body.a.length]).toEqual([1000, 1000]);
    await app.http.post(`/?${pairs(1001)}`).expect(400);
    await post(app, FORM, pairs(1001)).expect(413);
  });

  promise('`maxErrors` | 100 | checking stops, and the problem has `truncated`', async () => {
    const app = guarding(t.array(t.int()));
    const problemFor = async (count) =>
      (await app.http.post('/').send(Array(count).fill('a'))).body;
    const [all, cut] = [await problemFor(100), await problemFor(101)];
    expect([all.errors.length, all.truncated]).toEqual([100, undefined]);
    expect([cut.errors.length, cut.truncated]).toEqual([100, true]);
  });

  promise("a client's key in an error | 100 characters | it is shortened", async () => {
    const app = guarding({ body: {} }, { strict: true });
    const [fits, long] = ['k'.repeat(100), 'k'.repeat(101)];
    const { body } = await app.http.post('/').send({ [fits]: 1, [long]: 1 });
    expect(body.errors.map(({ field }) => field)).toEqual([fits, `${'k'.repeat(99)}…`]);
  });

  test('behind a body parser, maxBodyBytes applies only if it is set', async () => {
    const behindParser = (options) => serve([parsers.usual, validate({ body: {} }, options)]);
    await post(behindParser({}), JSON_TYPE, '{}'.padEnd(20)).expect(204);
    await post(behindParser({ maxBodyBytes: 19 }), JSON_TYPE, '{}'.padEnd(20)).expect(413);
  });
});

promise('`maxDepth` | 64, and at most 256, to protect the stack | `too_deep`', () => {
  const at = (depth, options?) =>
    codeOf(t.unknown(), '['.repeat(depth) + ']'.repeat(depth), options);
  const high = { maxDepth: 100_000 };
  expect([at(64), at(65)]).toEqual(['ok', 'too_deep']);
  expect([at(256, high), at(257, high)]).toEqual(['ok', 'too_deep']);
});

promise('the digits of a bigint | 1,000 | `too_big`', () => {
  const codes = [1000, 1001].map((digits) => codeOf(t.bigint(), '7'.repeat(digits)));
  expect(codes).toEqual(['ok', 'too_big']);
});

promise(
  'the zeros that JSON exponents add to bigints and decimals | 400 in one number, 10 m',
  () => {
    expect(['1e400', '1e401'].map((json) => codeOf(t.bigint(), json))).toEqual(['ok', 'too_big']);
    const many = (count) => codeOf(t.array(t.bigint()), `[${Array(count).fill('1e400').join()}]`);
    expect([many(25_000), many(25_500)]).toEqual(['ok', 'too_big']);
  },
);

promise(
  'numbers with one hash, in a `t.set` or as the keys of a `t.map` | 250, and one more',
  () => {
    const colliding = (count) => times(count, (n) => String(BigInt(n + 1) << 64n));
    const codesFor = (keys) => [
      codeOf(t.set(t.bigint()), JSON.stringify(keys)),
      codeOf(t.map(t.bigint(), t.int()), `{${keys.map((key) => `"${key}":1`).join()}}`),
      codeOf(t.array(t.bigint()).unique(), JSON.stringify(keys)),
    ];
    expect(codesFor(colliding(250))).toEqual(['ok', 'ok', 'ok']);
    expect(codesFor(colliding(260))).toEqual(['too_big', 'too_big', 'ok']);
    expect(codesFor(times(50_000, (n) => String(n * 1024)))).toEqual(['ok', 'ok', 'ok']);
  },
);

promise('A collection is read only to one item past its `max`', () => {
  const seen: number[] = [];
  const item = t.int().check((n) => seen.push(n) > 0);
  for (const [type, json] of [
    [t.array(item), '[1,2,3,4,5]'],
    [t.set(item), '[1,2,3,4,5]'],
    [t.record(t.string(), item), '{"a":1,"b":2,"c":3,"d":4}'],
    [t.map(t.string(), item), '{"a":1,"b":2,"c":3,"d":4}'],
  ] as const) {
    expect([codeOf(type.max(2), json), seen.splice(0)]).toEqual(['too_big', [1, 2, 3]]);
  }
});

promise("A set's repeats count against no limit", () => {
  expect(codeOf(t.set(t.int()).max(1), `[${Array(1000).fill(1).join()}]`)).toBe('ok');
});
