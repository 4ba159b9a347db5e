import { inspect } from 'node:util';
import { DefinitionError, Struct, t } from 'structgate';

test.each([
  ['transform', () => t.int().transform('big')],
  ['check', () => t.int().check({ min: 1 })],
  ['checkAsync', () => t.int().checkAsync(null)],
  ['serialize', () => t.int().serialize('hex')],
  ['unique', () => t.array(t.int()).unique(5)],
  ['unique', () => t.set(t.int()).unique({})],
  ['t.lazy', () => t.lazy(t.int())],
  ['serialize', () => t.custom({ parse: String, serialize: 'x' })],
  ['media types', () => t.file().mime('image/png')],
  ['protocol', () => t.string().url({ protocols: 'https' })],
  ['message', () => t.int().min(1, { message: 'too few' })],
  ['message', () => t.string().email(() => 'wrong')],
  ['message', () => t.int().check(() => true, ['a'])],
  ['message', () => t.array(t.int()).unique(undefined, 5)],
])('a wrong argument names the field and %s (%#)', (what, make) => {
  const define = () => Struct({ size: make() });
  expect(define).toThrow(DefinitionError);
  expect(define).toThrow(new RegExp(`^Struct\\.size .*${what}`));
});

test.each([
  [[() => true], /must name at least one field/],
  [['a', () => true], /must name at least one field/],
  [[['a'], 'rule'], /across a needs a function/],
  [[['a'], () => true, { message: {} }], /across a has a message that is not a string/],
])('so does one to a rule across fields (%#)', (args, reason) => {
  const define = () => Struct({ a: t.int() }).check(...args);
  expect(define).toThrow(DefinitionError);
  expect(define).toThrow(reason);
});

test.each([{}, () => ({})])('a catalogue gives only strings (%#)', (type) => {
  expect(() => t.int().safeParse('', { messages: { type } })).toThrow(DefinitionError);
});

test("a test runner may call the inspect hook without Node's inspect", () => {
  const dto = Struct({ name: t.string(), pin: t.string().secret() }).parse({
    name: 'a',
    pin: '4711',
  });
  expect(dto[inspect.custom](2, {})).toEqual({ name: 'a', pin: '[secret]' });
});
