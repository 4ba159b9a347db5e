import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Struct, t } from 'structgate';
import type { Context, Info, Message, MessageFacts, Messages, Verdict } from 'structgate';
import { de, en, es, fr } from 'structgate/locales';

declare module 'structgate' {
  interface Context {
    taken: readonly string[];
  }
}

const context: Context = { taken: ['root'] };
const isFree = (name: string, info: Info): Promise<Verdict> =>
  Promise.resolve(!info.context.taken.includes(name) || 'is taken');

export class Signup extends Struct({
  name: t.string().checkAsync(isFree),
  password: t.string(),
  again: t.string(),
  rank: t.int().default((info) => info.context.taken.length),
})
  .check(['password', 'again'], ({ password, again }) => password === again, {
    at: 'again',
    message: 'must match',
  })
  .checkAsync(['name', 'password'], ({ name, password }) => Promise.resolve(name !== password)) {}

void test('rules see the context and other fields', async () => {
  const issuesOf = async (name: string, again: string) => {
    const result = await Signup.safeParseAsync({ name, password: 'p', again }, { context });
    return result.ok ? result.value.rank : result.issues;
  };
  assert.equal(await issuesOf('ada', 'p'), 1);
  assert.deepEqual(await issuesOf('root', 'p'), [
    { path: ['name'], code: 'custom', message: 'is taken' },
  ]);
  assert.deepEqual(await issuesOf('ada', 'q'), [
    { path: ['again'], code: 'custom', message: 'must match' },
  ]);
});

void test('steps run in order', () => {
  const Words = t
    .string()
    .default('a-b')
    .transform((slug) => slug.split('-'))
    .check((words) => words.length < 3, 'is too long');
  const words: string[] = t.object({ words: Words }).parse({}).words;
  assert.deepEqual(words, ['a', 'b']);
  assert.throws(() => Words.parse('a-b-c'), /is too long/);
});

void test('info is plain data', () => {
  const copies: Info[] = [];
  const name = t.string().check((_, info) => copies.push(structuredClone(info), { ...info }) > 0);
  t.object({ name }).parse({ name: 'ada' }, { context });
  assert.equal(copies.length, 2);
  for (const copy of copies) {
    assert.deepEqual([copy.root, copy.context], [{ name: 'ada' }, context]);
  }
});

void test('a catalogue words the messages', () => {
  const tooSmall: Message = ({ variant, min }: MessageFacts) =>
    variant === 'characters' ? `needs ${String(min)} letters` : undefined;
  const messages: Messages = { ...de, too_small: tooSmall, multiple_of: 'in steps of {step}' };
  const Form = t.object({ a: t.string().min(2), b: t.int().multipleOf(5), c: t.int().min(1) });
  const result = Form.safeParse({ a: 'a', b: '1', c: '0' }, { messages, coerce: true });
  assert.deepEqual(!result.ok && result.issues.map((issue) => issue.message), [
    'needs 2 letters',
    'in steps of 5',
    'must be at least 1',
  ]);
  assert.equal(en.required({}), 'is required');
  for (const language of [de, es, fr]) {
    const missing = Form.safeParse({}, { messages: language });
    assert.ok(!missing.ok && missing.issues[0]?.message !== 'is required');
  }
});
