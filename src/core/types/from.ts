import { isOtherCopySchema } from '../model/copies';
import { bare, type Definition, definitionOf, findDefinition, flawed } from '../model/definition';
import type { Defaulted, Holds, Optional } from '../model/infer';
import { ANY_INPUT, type Kind } from '../model/kind';
import { FAIL, type Run } from '../model/run';
import { isStandardSchema, type StandardSchema } from '../model/standard';
import { noteRemovedKeys, reportThirdParty, syncValidator } from '../schema/third-party';
import { isEqual } from '../shape/equality';
import { once } from '../values/cache';
import { copyData } from '../values/copy';
import { Type } from './type';
import { untypedReader } from './unknown';

type OutputOf<S> = S extends StandardSchema<infer Output> ? Output : never;

type InputOf<S> = S extends { readonly '~standard': { readonly types?: infer Types } }
  ? NonNullable<Types> extends { readonly input: infer In }
    ? In
    : unknown
  : never;

/** What `t.from` returns. A schema that takes `unknown`, as `z.coerce.number()` does, still needs its key. */
export type ThirdPartyType<Output, In> = undefined extends In
  ? undefined extends Output
    ? Type<Exclude<Output, undefined>, Exclude<In, undefined>, Exclude<Output, undefined>> &
        Optional &
        Holds<{ input: In }>
    : unknown extends In
      ? Type<Output, In, Output>
      : Type<Output, Exclude<In, undefined>, Output> & Defaulted & Holds<{ input: In }>
  : Type<Output, In, Output> & Holds<{ input: In }>;

function thirdPartyType(schema: StandardSchema): Definition {
  const check = once(() => syncValidator(schema));
  /** Each result, with a frozen copy of it as it was given. */
  const results = new WeakMap<object, unknown>();

  function isResult(value: object): boolean {
    const copy = results.get(value);
    return copy !== undefined && (copy === value || isEqual(copy, value));
  }

  function validate(input: unknown, run: Run): unknown {
    const result = check()(input);
    return result.issues ? reportThirdParty(result.issues, run) : result.value;
  }

  const kind: Kind = {
    structure: { form: 'opaque', thirdParty: { validate, isResult } },
    takes: () => ANY_INPUT,
    blank: { means: () => '' },
    reader(mode) {
      // The schema may change what it is given, so its copy is not frozen.
      const readData = untypedReader(mode.with({ freeze: false }));
      return (input, run, depth) => {
        const data = readData(input, run, depth);
        if (data === FAIL || !run.mayGoOn()) return FAIL;
        const output = validate(data, run);
        noteRemovedKeys(data, output, run);
        const copy = copyData(output, true);
        if (Object.is(copy, output)) return output;
        const value = mode.freeze ? copy : output;
        results.set(value as object, copy);
        return value;
      };
    },
    owns: () => true,
    schema: (describer) => describer.describeThirdParty(schema),
  };

  // Only asking shows whether it is optional, or has a default.
  const ifMissing = once(() => {
    try {
      const result = check()(undefined);
      return result.issues ? 'issue' : result.value === undefined ? 'nothing' : 'value';
    } catch {
      return 'issue';
    }
  });
  return { ...bare(kind), ifMissing };
}

/** A synchronous schema of another library, such as Zod or Valibot. For a missing key, it gets `undefined`. */
export function from<S extends StandardSchema>(schema: S): ThirdPartyType<OutputOf<S>, InputOf<S>>;
export function from(schema: unknown): Type {
  if (findDefinition(schema) ?? isOtherCopySchema(schema)) return new Type(definitionOf(schema));
  return new Type(
    isStandardSchema(schema)
      ? thirdPartyType(schema)
      : flawed('needs a Standard Schema in t.from(), such as one of Zod 3.24 or later'),
  );
}
