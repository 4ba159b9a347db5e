import Ajv2020 from 'ajv/dist/2020';
import { safeDecode, Struct, t } from 'structgate';
import { issuesOf } from '../../support/issues';

describe('ignore', () => {
  test.each([{ strict: true }, { rest: t.int() }, { strict: true, ignoreCase: true }])(
    'drops its keys with %j',
    (options) => {
      const Put = Struct({ name: t.string() }, { ...options, ignore: ['id'] });
      const input = { id: { any: 1 }, name: 'a' };
      expect([
        Put.parse(input).toObject(),
        safeDecode(Put, JSON.stringify(input)).value.toObject(),
      ]).toEqual([{ name: 'a' }, { name: 'a' }]);
      expect(new Ajv2020().validate(Put.toJSONSchema(), input)).toBe(true);
      expect(issuesOf(Put, { ...input, other: 'x' })).toHaveLength(1);
    },
  );

  test('gives way to a field of a derived struct', () => {
    expect(
      Struct({}, { ignore: ['id'] })
        .extend({ id: t.int() })
        .parse({ id: 1 }).id,
    ).toBe(1);
  });
});
