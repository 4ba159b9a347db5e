import { Node, type Type } from 'ts-morph';
import { typeOf, type Declaration } from './declarations';
import { inSafeOrder, type Ordering } from './overlap';
import type { Expression, Scope } from './scope';
import { aliasedStruct, isAbsent, isShape, partsOf } from './shapes';
import { chain, itemCode, itemOutput, list } from './text';

/** With a return type, the compiler does not follow the function round the circle. */
const lazy = (output: string, code: string): string => `t.lazy<${output}>((): unknown => ${code})`;

/** A declaration by its name, or through `t.lazy` where it may not be defined yet. */
export function reference(named: Declaration, scope: Scope): Expression {
  const declaration = aliasedStruct(named) ?? named;
  const output = scope.nameOf(declaration);
  const type = typeOf(declaration);
  const isOptional = type.getUnionTypes().some(isAbsent);
  const code = Node.isEnumDeclaration(declaration) ? `t.enum(${output})` : output;
  if (!scope.isReady(declaration)) return { code: lazy(output, code), output, isOptional };
  return { code, output, isClass: isShape(type), isOptional };
}

export const COLLECTIONS = new Map(
  ['Array', 'Set', 'Map'].flatMap((name) =>
    [name, `Readonly${name}`].map((key) => [key, name.toLowerCase()] as const),
  ),
);

/** `method` is array, set, map or record. */
export function collectionOf(method: string, parts: readonly Expression[]): Expression {
  const outputs = parts.map(itemOutput);
  const item = outputs.at(-1) ?? 'unknown';
  const output = {
    array: /^\w+$/.test(item) ? `readonly ${item}[]` : `readonly (${item})[]`,
    set: `ReadonlySet<${item}>`,
    map: `ReadonlyMap<${outputs.join(', ')}>`,
  }[method];
  return {
    code: `t.${method}(${parts.map(itemCode).join(', ')})`,
    output: output ?? `{ readonly [key: string]: ${item} }`,
  };
}

export interface Member {
  readonly type: Type;
  readonly render: () => Expression;
}

/** A union in which no member hides a later one. Named unions within it are opened up where only that gives such an order. */
export function unionOf(
  written: readonly Member[],
  fromPart: (part: Type) => Expression,
  at: Node,
  scope: Scope,
): Expression | undefined {
  const present = written.filter(({ type }) => !isAbsent(type));
  let ordering = inSafeOrder(present, at);
  if (ordering.clashes.length > 0 && present.some(({ type }) => type.isUnion())) {
    const parts = [...new Set(present.flatMap(({ type }) => partsOf(type)))].filter(
      (type) => !isAbsent(type),
    );
    ordering = inSafeOrder(
      parts.map((type) => ({ type, render: () => fromPart(type) })),
      at,
    );
  }
  reportClashes(ordering, at, scope);
  const members = ordering.members.map(({ render }) => render());
  const whole = joined(members);
  const isOptional = written.some(({ type }) =>
    partsOf(type).some((part) => isAbsent(part) && !part.isNever()),
  );
  return whole && { ...whole, isOptional };
}

function reportClashes({ clashes }: Ordering<Member>, at: Node, scope: Scope): void {
  const [first] = clashes;
  if (!first) return;
  const [earlier, later] = first.map(
    ({ type }) =>
      (type.getAliasSymbol() ?? type.getSymbol())?.getName().replace(/^__.*/, '') || 'an object',
  );
  const others = clashes.length > 1 ? `, and so for ${clashes.length - 1} more pairs` : '';
  scope.report(
    'warnings',
    at,
    `no order of this union keeps every key: ${String(later)} may be read as ${String(earlier)}${others}`,
  );
}

const LITERAL = /^t\.literal\((.*)\)$/s;

/** Literals become an enum, and null `nullable()`. */
function joined(all: readonly Expression[]): Expression | undefined {
  const has = (code: string): boolean => all.some((member) => member.code === code);
  const isBoolean = has('t.literal(true)') && has('t.literal(false)');
  const members = all.filter(
    ({ code }) =>
      code !== 't.literal(null)' && !(isBoolean && /^t\.literal\((?:true|false)\)$/.test(code)),
  );
  const isInEnum = ({ code }: Expression): boolean =>
    LITERAL.test(code) && !/^t\.literal\((?:true|false)\)$/.test(code);
  const literals = members.filter(isInEnum).map(({ output }) => output);
  const parts: Omit<Expression, 'output'>[] = [
    ...(literals.length > 1 ? [{ code: `t.enum(${list(literals)})` }] : []),
    ...members.filter((member) => literals.length === 1 || !isInEnum(member)),
    ...(isBoolean ? [{ code: 't.boolean()' }] : []),
  ];
  const outputOf = (chosen: readonly Expression[]): string =>
    [...new Set(chosen.map(({ output }) => output))].join(' | ');
  const whole =
    parts.length > 1
      ? {
          code: unionCode(
            parts.map(({ code }) => code),
            outputOf(all.filter(({ output }) => output !== 'null')),
          ),
        }
      : parts[0];
  if (!whole) return all[0];
  return chain({ ...whole, output: outputOf(all) }, has('t.literal(null)') ? ['nullable()'] : []);
}

/** The compiler compares a union's members, which it cannot do for one that is being defined. So the whole union waits. */
function unionCode(codes: readonly string[], output: string): string {
  const union = `t.union(${list(codes.map((code) => code.replace(/^t\.lazy<\w+>\(\(\): unknown => (\w+)\)$/, '$1')))})`;
  return codes.some((code) => code.includes('t.lazy<')) ? lazy(output, union) : union;
}
