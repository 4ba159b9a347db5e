import { wrongType } from '../issues/common';
import type { RawIssue } from '../issues/issue';
import type { InputType, Kind } from '../model/kind';
import { MAX_ADDED_DIGITS } from '../model/run';
import type { Scalar } from '../model/structure';
import { decimalAtScale, MAX_ZEROS } from '../text/decimals';
import { unwrap, Verbatim } from '../text/markers';
import { isExact } from '../text/numbers';
import { isArray } from '../values/objects';

interface ScalarSpec
  extends
    Omit<Scalar, 'form' | 'mismatch'>,
    Pick<Kind, 'owns' | 'schema' | 'toWire' | 'blank' | 'mistake'> {
  /** What it is called in a `type` issue. */
  readonly expected: string;
  /** Where its output is not what `expected` says. */
  readonly mismatch?: RawIssue;
  /** What it takes in JSON and from code. */
  readonly takes: readonly InputType[];
  /** A more exact reason for rejecting an input than its type, if there is one. */
  readonly explain?: (input: unknown, isText: boolean) => RawIssue | undefined;
}

const TOO_MANY_ZEROS: RawIssue = { code: 'too_big', variant: 'digits', params: { max: MAX_ZEROS } };

const TOO_MANY_EXPONENTS: RawIssue = {
  code: 'too_big',
  variant: 'exponents',
  params: { max: MAX_ADDED_DIGITS },
};

/** A base type of single values, from the pure functions that read them. */
export function scalarKind(spec: ScalarSpec): Kind {
  const {
    name,
    expected,
    takes,
    explain,
    is,
    convert,
    fromText,
    tags,
    isFile,
    scale,
    mismatch,
    ...rest
  } = spec;
  const wrong = wrongType(expected);
  const repeated = wrongType(expected, 'repeated');
  const fromJson = convert ?? ((input: unknown) => (is?.(input) ? input : undefined));

  function fromTextOrJson(input: unknown): unknown {
    if (typeof input === 'string') return fromText(input);
    const value = fromJson(input);
    // A number can be spelled as text, so 1 may be true and 5 may be '5'.
    const maySpell = value === undefined && typeof input === 'number' && isExact(input);
    return maySpell ? fromText(String(input)) : value;
  }

  return {
    ...rest,
    structure: {
      form: 'scalar',
      name,
      is,
      convert,
      fromText,
      tags,
      isFile,
      scale,
      mismatch: mismatch ?? wrong,
    },
    takes: (mode) => (mode.isText ? [...takes, 'string', 'number'] : takes),
    reader({ isText }) {
      const read = isText ? fromTextOrJson : fromJson;
      return (sent, run) => {
        const digits = scale !== undefined && sent instanceof Verbatim && sent.digits;
        const input = digits ? decimalAtScale(digits, scale) : unwrap(sent);
        if (digits && input === undefined) return run.fail(TOO_MANY_ZEROS);
        if (digits && !run.mayGrowBy((input as string).length - digits.length)) {
          return run.fail(TOO_MANY_EXPONENTS);
        }
        const value = read(input);
        if (value !== undefined) return value;
        return run.fail(isText && isArray(input) ? repeated : (explain?.(input, isText) ?? wrong));
      };
    },
  };
}
