import {
  chain,
  isNull,
  referencesIn,
  withoutNull,
  type Call,
  type Description,
  type Field,
  type Reference,
  type Shape,
} from './description';
import { block, docComment, keyText, list, valueText } from './text';

/** The source of a type, such as `t.array(Item).min(1)`. */
export function codeOf(type: Description): string {
  const { calls = [] } = type;
  const present = withoutNull(type);
  if (present !== type) {
    return codeOf(chain(present, [...nullableCall(type), ...calls]));
  }
  const needsWrap = type.form === 'reference' && type.isClass && !type.isLazy && calls.length > 0;
  return withCalls(needsWrap ? `t.struct(${type.name})` : baseCodeOf(type), calls);
}

export const withCalls = (code: string, calls: readonly Call[] = []): string =>
  [code, ...calls.map(callText)].join('.');

export const callText = (call: Call): string =>
  typeof call === 'string' ? call : `${call.method}(${call.values.map(valueText).join(', ')})`;

const nullableCall = (type: Description): string[] =>
  type.form === 'union' && type.parts.some(isNull) ? ['nullable()'] : [];

/** The source of an item, whose `undefined` no key can stand for. */
export const itemCodeOf = (item: Description): string =>
  codeOf(chain(item, item.isOptional ? ['optional()'] : []));

function baseCodeOf(type: Description): string {
  switch (type.form) {
    case 'leaf':
      return type.code ?? `t.${type.name}()`;
    case 'literal':
      return `t.literal(${valueText(type.value)})`;
    case 'reference':
      return type.isLazy ? lazy(type.name, directCodeOf(type)) : directCodeOf(type);
    case 'array':
    case 'set':
    case 'map':
    case 'record':
      return `t.${type.form}(${type.parts.map(itemCodeOf).join(', ')})`;
    case 'tuple':
      return `t.tuple(${list(type.parts.map(itemCodeOf))})`;
    case 'shape':
      return shapeCall('t.object', type);
    case 'union':
      return type.parts.every(isNull)
        ? 't.literal(null)'
        : withCalls(unionCode(type.parts.filter((part) => !isNull(part))), nullableCall(type));
  }
}

const directCodeOf = ({ name, isEnum }: Reference): string => (isEnum ? `t.enum(${name})` : name);

/** With a return type, the compiler does not follow the function round the circle. */
const lazy = (output: string, code: string): string => `t.lazy<${output}>((): unknown => ${code})`;

function unionCode(members: readonly Description[]): string {
  const valuesOf = (parts: readonly Description[]): unknown[] =>
    parts.flatMap((part) => (part.form === 'literal' && !part.calls ? [part.value] : []));
  const flags = valuesOf(members).filter((value) => typeof value === 'boolean');
  const words = valuesOf(members).filter((value) => typeof value !== 'boolean');
  const [isBoolean, isEnum] = [new Set(flags).size === 2, words.length > 1];
  const others = members.filter((member) =>
    valuesOf([member]).every((value) => !(typeof value === 'boolean' ? isBoolean : isEnum)),
  );
  const codesOf = (parts: readonly Description[]): string[] => [
    ...(isEnum ? [`t.enum(${list(words.map(valueText))})`] : []),
    ...parts.map(codeOf),
    ...(isBoolean ? ['t.boolean()'] : []),
  ];
  if (others.length + Number(isEnum) + Number(isBoolean) === 1) return codesOf(others).join('');

  // The compiler compares a union's members, which it cannot do for one that is being defined. So the whole union waits.
  const direct = others.map((member) =>
    member.form === 'reference' && member.isLazy && !member.isEnum && !member.calls
      ? { ...member, isLazy: false }
      : member,
  );
  const union = `t.union(${list(codesOf(direct))})`;
  const waits = others.flatMap(referencesIn).some(({ isLazy }) => isLazy);
  return waits ? lazy(outputOf({ form: 'union', parts: members }), union) : union;
}

export const fieldCode = ({ key, type, comment }: Field): string =>
  `${docComment(comment)}${keyText(key)}: ${codeOf(type)}`;

/** A call with a shape's fields, and with its options if it has any. */
export function shapeCall(callee: string, { fields, base, rest, options = {} }: Shape): string {
  const lines = [...(base === undefined ? [] : [`...${base}.fields`]), ...fields.map(fieldCode)];
  const settings = [
    ...(rest ? [`rest: ${itemCodeOf(rest)}`] : []),
    ...Object.entries(options).map(([name, value]) => `${name}: ${valueText(value)}`),
  ];
  const shape = block('{', lines, '}');
  return settings.length > 0
    ? block(`${callee}(`, [shape, `{ ${settings.join(', ')} }`], ')')
    : `${callee}(${shape})`;
}

/** The TypeScript type of a type's values, for where the compiler cannot infer it. */
export function outputOf(type: Description): string {
  const items = 'parts' in type && type.form !== 'union' ? type.parts.map(itemOutputOf) : [];
  const item = items.at(-1) ?? 'unknown';
  switch (type.form) {
    case 'leaf':
      return type.output;
    case 'literal':
      return valueText(type.value);
    case 'reference':
      return type.name;
    case 'array':
      return /^\w+$/.test(item) ? `readonly ${item}[]` : `readonly (${item})[]`;
    case 'set':
      return `ReadonlySet<${item}>`;
    case 'map':
      return `ReadonlyMap<${items.join(', ')}>`;
    case 'record':
      return `{ readonly [key: string]: ${item} }`;
    case 'tuple':
      return `readonly [${items.join(', ')}]`;
    case 'shape':
      return `{ ${type.fields.map(fieldOutput).join('; ')} }`;
    case 'union':
      return [...new Set(type.parts.map(outputOf))].join(' | ');
  }
}

const fieldOutput = ({ key, type, isOptional }: Field): string =>
  `readonly ${keyText(key)}${isOptional ? '?' : ''}: ${outputOf(type)}`;

export const itemOutputOf = (item: Description): string =>
  item.isOptional ? `${outputOf(item)} | undefined` : outputOf(item);
