import { Node } from 'ts-morph';
import { isShape, type Declaration, type Expression, type Scope } from './scope';
import { chain, list } from './text';

/** A declaration by its name, or through `t.lazy` where it may not be defined yet. */
export function reference(declaration: Declaration, scope: Scope): Expression {
  const name = scope.nameOf(declaration);
  const isEnum = Node.isEnumDeclaration(declaration);
  const type = declaration.getType();
  const isOptional = type.getUnionTypes().some((member) => member.isUndefined());
  const code = isEnum ? `t.enum(${name})` : name;
  if (!scope.isReady(declaration)) return { code: `t.lazy<${name}>(() => ${code})`, isOptional };
  return { code, isClass: isShape(type), isOptional };
}

export const UNDEFINED: Expression = { code: 'undefined' };

const LITERAL = /^t\.literal\((.*)\)$/s;

/** Literals become an enum, null `nullable()`, and undefined `optional()`. */
export function unionOf(all: readonly Expression[]): Expression | undefined {
  const has = (code: string): boolean => all.some((member) => member.code === code);
  const isBoolean = has('t.literal(true)') && has('t.literal(false)');
  const members = all.filter(
    (member) =>
      member !== UNDEFINED &&
      member.code !== 't.literal(null)' &&
      !(isBoolean && /^t\.literal\((?:true|false)\)$/.test(member.code)),
  );
  const literals = members.flatMap(({ code }) => LITERAL.exec(code)?.[1] ?? []);
  const parts: Expression[] = [
    ...(literals.length > 1 ? [{ code: `t.enum(${list(literals)})` }] : []),
    ...members.filter(({ code }) => literals.length === 1 || !LITERAL.test(code)),
    ...(isBoolean ? [{ code: 't.boolean()' }] : []),
  ];
  const isOptional = all.some((member) => member === UNDEFINED || member.isOptional);
  const whole =
    parts.length > 1 ? { code: `t.union(${list(parts.map(({ code }) => code))})` } : parts[0];
  if (!whole) return has('t.literal(null)') ? { code: 't.literal(null)', isOptional } : undefined;
  return { ...chain(whole, has('t.literal(null)') ? ['nullable()'] : []), isOptional };
}
