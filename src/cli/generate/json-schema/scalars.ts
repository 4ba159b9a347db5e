import type { Node } from '../document/node';
import { call, chain, leaf, type Call, type Description } from '../printer/description';
import { STRING_FORMATS } from '../printer/formats';
import { NEVER, type Context } from './context';
import { countsOf } from './keywords';

export const FILE = leaf('file', "import('structgate').UploadedFile");

/** They say how a value is stored or shown, and rule out none. */
const PLAIN_FORMATS = ['int32', 'int64', 'float', 'double', 'password', 'binary'];

const formatsOf = (schemas: readonly Node[]): string[] => [
  ...new Set(schemas.flatMap((schema) => schema.text('format') ?? [])),
];

function warnOfFormats(
  schemas: readonly Node[],
  isChecked: (format: string) => boolean,
  context: Context,
): void {
  for (const schema of schemas) {
    const format = schema.text('format');
    if (format !== undefined && !isChecked(format) && !PLAIN_FORMATS.includes(format)) {
      context.warn(schema.get('format') as Node, `the format ${format} is not checked`);
    }
  }
}

/** `min`, `max` or `length`. Undefined where no count fits. */
export function countCalls({ min, max }: { min: number; max: number }): Call[] | undefined {
  if (min > max || !Number.isSafeInteger(min)) return undefined;
  if (min === max) return [call('length', min)];
  return [...(min > 0 ? [call('min', min)] : []), ...(max < Infinity ? [call('max', max)] : [])];
}

/** How OpenAPI 3.0 and 3.1 each say that a string stands for bytes. */
export const isBinary = (schema: Node): boolean =>
  schema.text('format') === 'binary' ||
  schema.text('contentEncoding') === 'binary' ||
  (schema.get('contentMediaType') !== undefined &&
    !schema.get('contentEncoding') &&
    !schema.get('contentSchema'));

export function stringOf(schemas: readonly Node[], context: Context): Description {
  const lengths = countsOf(schemas, 'Length');
  const counts = countCalls(lengths);
  if (!counts) return NEVER;
  const checkOf = (format: string): Call | undefined =>
    STRING_FORMATS.get(format === 'url' ? 'uri' : format);
  warnOfFormats(schemas, (format) => checkOf(format) !== undefined, context);
  const patterns = schemas.flatMap((schema) => {
    const source = schema.text('pattern');
    return source === undefined
      ? []
      : (patternOf(source, schema.get('pattern') as Node, context) ?? []);
  });
  // A `max` that stands first shields a pattern from long input.
  const text = chain(leaf('string'), [
    ...counts,
    ...formatsOf(schemas).flatMap((format) => checkOf(format) ?? []),
    ...Array.from(new Map(patterns.map((each) => [each.source, call('pattern', each)])).values()),
  ]);

  const binary = schemas.find(isBinary);
  const { isInUpload = false, isElsewhere = false } = binary ? context.useOf(binary) : {};
  if (!isInUpload) return text;
  const file = chain(FILE, lengths.max < Infinity ? [call('maxSize', lengths.max)] : []);
  return isElsewhere ? { form: 'union', parts: [file, text] } : file;
}

/** JSON Schema reads a pattern with the flag u, but many documents have one that is valid only without it. */
export function patternOf(source: string, at: Node, context: Context): RegExp | undefined {
  for (const flags of /\\[pP]\{/.test(source) ? ['u'] : ['u', '']) {
    try {
      const pattern = new RegExp(source, flags);
      // Without the flag, these are letters. They come from another language, where they are not.
      if (flags || !/\\[AZzhQEG]/.test(source.replaceAll('\\\\', ''))) return pattern;
    } catch {
      // The next spelling may do.
    }
  }
  context.warn(at, 'this pattern is not valid in JavaScript, and is not checked');
  return undefined;
}

interface Bound {
  readonly value: number;
  readonly isOpen: boolean;
}

/** The tightest bound on one side. In OpenAPI 3.0, `exclusiveMinimum` is a flag on `minimum`. */
function boundOf(schemas: readonly Node[], side: 'Minimum' | 'Maximum'): Bound | undefined {
  const sign = side === 'Minimum' ? 1 : -1;
  const bounds = schemas.flatMap((schema) => {
    const flag = schema.get(`exclusive${side}`)?.value;
    return [
      { value: schema.number(side.toLowerCase()), isOpen: flag === true },
      {
        value: typeof flag === 'boolean' ? undefined : schema.number(`exclusive${side}`),
        isOpen: true,
      },
    ].filter((bound): bound is Bound => bound.value !== undefined);
  });
  return bounds.sort(
    (a, b) => sign * (b.value - a.value) || Number(b.isOpen) - Number(a.isOpen),
  )[0];
}

const INT32 = 2 ** 31;

export function numberOf(
  schemas: readonly Node[],
  isInteger: boolean,
  context: Context,
): Description {
  warnOfFormats(schemas, () => false, context);
  const formats = formatsOf(schemas);
  const isInt = isInteger || formats.some((format) => /^int(?:32|64)$/.test(format));
  const [low, high] = [boundOf(schemas, 'Minimum'), boundOf(schemas, 'Maximum')];
  const [min, max] = [low?.value ?? -Infinity, high?.value ?? Infinity];
  if (min > max || (min === max && (low?.isOpen || high?.isOpen))) return NEVER;

  const is32 = formats.includes('int32');
  if (is32 && (min >= INT32 - Number(low?.isOpen) || max < Number(high?.isOpen) - INT32)) {
    return NEVER;
  }
  const steps = schemas.flatMap((schema) => {
    const step = schema.number('multipleOf');
    if (step !== undefined && step <= 0) throw schema.error('multipleOf must be greater than 0');
    return step === undefined || (isInt && step === 1) ? [] : step;
  });
  // An int has no more than the safe range anyway.
  const counts = (bound: number): boolean => !isInt || Math.abs(bound) < Number.MAX_SAFE_INTEGER;
  return chain(isInt ? leaf('int', 'number') : leaf('number'), [
    ...(is32 && (min < -INT32 || max >= INT32) ? [call('bits', 32)] : []),
    ...(low && (min > 0 || counts(min)) ? [call(low.isOpen ? 'gt' : 'min', min)] : []),
    ...(high && (max < 0 || counts(max)) ? [call(high.isOpen ? 'lt' : 'max', max)] : []),
    ...Array.from(new Set(steps), (step) => call('multipleOf', step)),
  ]);
}
