import fc from 'fast-check';
import * as library from 'structgate';
import { generator } from '../support/documents';
import { holds } from '../support/properties';
import { cases } from './definitions';

const { from } = generator();

test.each(['draft-2020-12', 'draft-07'])(
  'a struct that is generated from the %s schema of another gives the same verdicts',
  (target) => {
    const verdicts = [];
    // Their schemas do not say all.
    const described = cases.filter(([{ label }]) => !/lenient|narrowed/.test(label));
    holds(
      fc.property(described, ([model, inputs]) => {
        const Original = library.Struct({ value: model.build(library) });
        const { schemas } = from(Original.toJSONSchema({ target }), 'holder.json');
        for (const value of inputs) {
          const { ok } = Original.safeParse({ value });
          expect([value, schemas.Holder.safeParse({ value }).ok]).toEqual([value, ok]);
          verdicts.push(ok);
        }
      }),
      200,
    );
    expect(Math.abs(verdicts.filter(Boolean).length / verdicts.length - 0.5)).toBeLessThan(0.3);
  },
);
