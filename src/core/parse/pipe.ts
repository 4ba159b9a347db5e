import { type Definition, isPipe, isTransform, type Pipe } from '../model/definition';
import { formOf, typesIn } from '../model/structure';
import { once } from '../values/cache';
import { computesValue } from './defaults';
import { fullReaderOf } from './readers';

/** Whether a value is the same without the user's code. */
const isPredictable = (definition: Definition): boolean =>
  !typesIn(definition).some(
    (type) =>
      formOf(type) === 'opaque' ||
      type.steps.some((step) => isTransform(step) && !isPipe(step)) ||
      computesValue(type),
  );

export const pipe = (from: Definition, to: Definition): Pipe => ({
  from,
  to,
  transforms: true,
  readerIn(mode) {
    const read = fullReaderOf(to, mode.with({ source: 'code' }));
    const getsRealValue = once(() => isPredictable(from));
    return (value, run, depth) => {
      if (run.skipsUserCode && !getsRealValue()) return value;
      const { parent, key } = run;
      const result = read(value, run, depth);
      run.parent = parent;
      run.key = key;
      return result;
    };
  },
});
