import { functionMistake, rejectPromise, unlessFailure } from '../checks/rules';
import { wrongType } from '../issues/common';
import { ValidationError } from '../issues/errors';
import type { RawIssue } from '../issues/issue';
import { bare } from '../model/definition';
import type { Info } from '../model/info';
import { ANY_INPUT, type JsonSchema, type Kind } from '../model/kind';
import { FAIL, trailOf, type Run } from '../model/run';
import { unwrap } from '../text/markers';
import { Type } from './type';
import { untypedReader } from './unknown';

/** A user's own type. */
export interface CustomSpec<Output> {
  /** Makes the value. To reject the input, it returns undefined or throws. */
  readonly parse: (input: unknown, info: Info) => Output | undefined;
  /** Its form in `toJSON`. */
  readonly serialize?: (value: Output) => unknown;
  /** The JSON Schema of that form. */
  readonly jsonSchema?: JsonSchema;
}

const REJECTED: RawIssue = { code: 'custom' };

/** Only a ValidationError is passed on: any other message may quote the input. */
function reject(error: unknown, run: Run): typeof FAIL {
  if (!(error instanceof ValidationError) || error.issues.length === 0) return run.fail(REJECTED);
  for (const { path, code, ...rest } of error.issues) {
    run.fail({ ...REJECTED, ownCode: code, ...rest }, trailOf(path));
  }
  return FAIL;
}

function customKind({ parse, serialize, jsonSchema }: CustomSpec<unknown>): Kind {
  return {
    structure: { form: 'opaque' },
    takes: () => ANY_INPUT,
    reader(mode) {
      const readData = untypedReader(mode);
      return (input, run, depth) => {
        const data = readData(input, run, depth);
        if (data === FAIL || !run.mayGoOn()) return FAIL;
        if (run.skipsUserCode) return data;
        let value: unknown;
        try {
          value = parse(data, run.info());
        } catch (error) {
          return reject(error, run);
        }
        return value === undefined
          ? run.fail(REJECTED)
          : unlessFailure(rejectPromise(value, 'custom parse'), run);
      };
    },
    owns: () => true,
    toWire: serialize,
    schema: () => ({ ...jsonSchema }),
    mistake:
      typeof parse === 'function'
        ? serialize && functionMistake(serialize, 'serialize')
        : 'needs a parse function',
  };
}

/** A type of your own, from a function that parses it. */
export const custom = <Output>(spec: CustomSpec<Output>): Type<Output, unknown, Output> =>
  new Type(bare(customKind(spec as CustomSpec<unknown>)));

/** An instance of a class, as it is. Only code or a body parser can supply one. */
export function instanceOf<Instance>(
  owner: abstract new (...args: never) => Instance,
): Type<Instance> {
  const owns = (value: unknown): boolean => value instanceof owner;
  const isClass = typeof owner === 'function';
  const issue = wrongType(isClass ? owner.name : '', 'default');
  const kind: Kind = {
    structure: { form: 'opaque' },
    takes: () => ['object', 'array', 'other'],
    reader: () => (sent, run) => {
      const input = run.asParsed(unwrap(sent));
      return owns(input) ? input : run.fail(issue);
    },
    owns,
    schema: () => ({}),
    mistake: isClass ? undefined : 'needs a class',
  };
  return new Type(bare(kind));
}
