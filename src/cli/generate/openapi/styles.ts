// How the styles of OpenAPI spell a value as text.
import type { Node } from '../document/node';
import type { Context } from '../json-schema/context';
import {
  call,
  chain,
  isCallOf,
  leaf,
  mapParts,
  mayBeMissing,
  type Description,
} from '../printer/description';
import { codeOf } from '../printer/expressions';
import { quote, valueText } from '../printer/text';

export type Finish = (type: Description) => Description;

/** What a type is, behind its references and unions. */
export function basesOf(
  type: Description,
  context: Context,
  seen = new Set<string>(),
): Description[] {
  if (type.form === 'union') return type.parts.flatMap((part) => basesOf(part, context, seen));
  if (type.form !== 'reference') return [type];
  const target = seen.has(type.name) ? undefined : context.lookUp(type.name);
  return target ? basesOf(target, context, seen.add(type.name)) : [];
}

const isList = ({ form }: Description): boolean => form === 'array' || form === 'tuple';
export const isObject = ({ form }: Description): boolean => form === 'shape' || form === 'record';

/** Gives each list at the top of a type `csv()`. A reference is replaced by what it stands for. */
function withCsv(type: Description, context: Context): Description {
  if (isList(type)) return { ...type, calls: [call('csv'), ...(type.calls ?? [])] };
  if (type.form === 'union') return mapParts(type, (part) => withCsv(part, context));
  if (type.form !== 'reference' || !basesOf(type, context).some(isList)) return type;
  return chain(
    { form: 'union', parts: basesOf(type, context).map((base) => withCsv(base, context)) },
    type.calls ?? [],
  );
}

/** A type that needs its text cut before it can read it. */
export interface Spelled {
  readonly type: Description;
  /** The source of an expression in `text`. */
  readonly cut?: string;
  /** What the text must start with. */
  readonly prefix?: string;
  readonly isJson?: boolean;
}

const SEPARATORS = new Map([
  ['spaceDelimited', ' '],
  ['pipeDelimited', '|'],
]);

const STYLES = ['form', 'simple', 'label', 'matrix', 'deepObject', ...SEPARATORS.keys()];

/** `holder` is a parameter, or an entry of a form's `encoding`. */
export function styleOf(holder: Node, place: string): { style: string; explode: boolean } {
  const style =
    holder.text('style') ?? (place === 'query' || place === 'cookie' ? 'form' : 'simple');
  if (!STYLES.includes(style)) throw holder.error(`style must be one of ${STYLES.join(', ')}`);
  return { style, explode: holder.flag('explode') ?? style === 'form' };
}

export function spelled(
  type: Description,
  name: string,
  holder: Node,
  place: string,
  context: Context,
): Spelled {
  const { style, explode } = styleOf(holder, place);
  const bases = basesOf(type, context);
  const isNested = place === 'query' && (style === 'deepObject' || explode);
  if (bases.some(isObject) && !isNested) {
    context.warn(holder, `an object in the style ${style} is not read, so this is a string`);
    return { type: chain(leaf('string'), mayBeMissing(type) ? [call('optional')] : []) };
  }

  const hasList = bases.some(isList);
  if (place === 'path' && (style === 'label' || style === 'matrix')) {
    const prefix = style === 'label' ? '.' : `;${name}=`;
    const rest = `text.slice(${prefix.length})`;
    return {
      type,
      prefix,
      cut: hasList ? `${rest}.split(${quote(explode ? prefix : ',')})` : rest,
    };
  }
  if (!hasList || isNested) return { type };
  const separator = SEPARATORS.get(style);
  if (separator) return { type, cut: `text.split(${quote(separator)})` };
  return { type: place === 'query' || place === 'cookie' ? withCsv(type, context) : type };
}

/** The type that reads the text. */
export function readerOf({ type, cut, prefix, isJson }: Spelled, finish: Finish): Description {
  if (cut === undefined && !isJson) return finish(type);
  const { calls = [], ...finished } = finish(type);
  const ofField = calls.filter((each) =>
    isCallOf(each, 'optional', 'default', 'deprecated', 'alias'),
  );
  const value = chain(
    finished,
    calls.filter((each) => !ofField.includes(each)),
  );
  // With either check, blank text counts as missing.
  const start =
    prefix === undefined
      ? '.min(1)'
      : `.pattern(${valueText(new RegExp(`^${prefix.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&')}`, 'u'))})`;
  const code = isJson
    ? `t.json(${codeOf(value)})`
    : `t.string()${start}.transform((text) => ${String(cut)}).pipe(${codeOf(chain(value, [call('coerce')]))})`;
  return { form: 'leaf', name: 'text', output: 'unknown', code, calls: ofField };
}
