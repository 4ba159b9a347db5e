import fc from 'fast-check';
import { toObject } from 'structgate';
import { generator, json, object, openApi, ref } from '../../../support/documents';
import { holds } from '../../../support/properties';
import { typeErrors } from '../../../support/scratch';

const { from, written } = generator();

// prettier-ignore
const PIECES = [
  "'", '"', '`', '${x}', '\\', '*/', '/*', '//', '/', '\n', '\r', '\u2028', '\u202e', '\0', '\ud800', '🙂', ' ', ', ', ').',
  '(', ']', '{', ' | ', '* ', '@ts-expect-error ', 'throw 1;', 'a'.repeat(60), 'default', 't', 'é', '../', '$&',
];
const texts = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 8 })
  .map((all) => all.join(''));
const pointerTo = (name) => name.replaceAll('~', '~0').replaceAll('/', '~1').replaceAll('%', '%25');

test("a document's text stays text, wherever it stands", () => {
  holds(
    fc.property(texts, texts, (name, text) => {
      const pattern = `^${text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}$`;
      const field = { type: 'string', pattern, default: text, description: text };
      const again = {
        anyOf: [ref(pointerTo(name)), { const: text }, object({ [text]: { const: text } }, [text])],
      };
      const schema = object({ [name]: field, more: again }, [], { description: text });
      const get = {
        operationId: name,
        summary: text,
        tags: [text],
        parameters: [{ name, in: 'query', schema: field }],
        responses: { 200: json(ref(pointerTo(name))) },
      };
      const { schemas, operations } = from(openApi({ [name]: schema }, { '/': { get } }));
      const [{ sources, options }] = Object.values(operations);
      const [, Input] = Object.keys(schemas)
        .sort()
        .map((key) => schemas[key]);
      expect(options.openapi).toEqual({ operationId: name, tags: [text] });
      expect(sources.query[name].parse(text)).toBe(text);
      expect(toObject(Input.parse({ more: text }))).toEqual({ [name]: text, more: text });
    }),
    60,
  );
  expect(typeErrors(written)).toEqual([]);
}, 120_000);
