import { Node, type Symbol, type Type } from 'ts-morph';
import { Struct } from '../../core/index';
import { renameKey } from '../../core/text/rename';
import { reference } from './combine';
import { descriptionOf, formatOf, tagOf, withFormat } from './comments';
import { isHoisted } from './declarations';
import { translateDecorators } from './decorated-field';
import { fromNode } from './from-node';
import { fromType } from './from-type';
import { withHint } from './hints';
import { defaultArgument } from './initial-value';
import { Inexpressible, type Expression, type Scope } from './scope';
import { indexTypeOf, isAbsent } from './shapes';
import { chain, itemCode, keyText, quote } from './text';

/** The option for a type with an index signature beside its fields. */
export function restOption(type: Type, at: Node, scope: Scope, outer: readonly Type[]): string[] {
  const rest = indexTypeOf(type);
  if (!rest) return [];
  return [isAbsent(rest) ? 'strict: true' : `rest: ${itemCode(fromType(rest, at, scope, outer))}`];
}

const STRUCT_METHODS = Struct({}).prototype as object;

/** The lines of a shape, such as `name: t.string().optional()`. Where nothing is `outer`, the shape is a struct's. */
export function fieldsOf(
  members: readonly Symbol[],
  at: Node,
  scope: Scope,
  outer: readonly Type[],
): Expression[] {
  return members.flatMap((member) => {
    let key = member.getName();
    const isTaken = (): boolean =>
      members.some((other) => other !== member && other.getName() === key);
    if (outer.length === 0 && key in STRUCT_METHODS) {
      do key += 'Value';
      while (isTaken());
    }
    return fieldOf(member, key, at, scope, outer) ?? [];
  });
}

function fieldOf(
  member: Symbol,
  key: string,
  at: Node,
  scope: Scope,
  outer: readonly Type[],
): Expression | undefined {
  const name = member.getName();
  const place = member.getDeclarations()[0] ?? at;
  if (name.startsWith('__@') || name === '__proto__') {
    throw new Inexpressible(place, 'a field needs a name that JSON can carry');
  }
  const decorated = translateDecorators(member, at, scope, (type) =>
    fromType(type, place, scope, outer),
  );
  if (decorated.isExcluded) return undefined;

  const given = Node.isInitializerExpressionGetable(place) ? place.getInitializer() : undefined;
  const initializer =
    given?.getText() === 'undefined' || decorated.rejectsInitialValue ? undefined : given;
  const stated = decorated.type ?? withFormat(typeOfMember(member, at, scope, outer), member);
  const isStated = decorated.type !== undefined || formatOf(member) !== undefined;
  const type = withHint(stated, { name, place, initializer, isStated }, scope);
  const isOptional =
    !initializer && (type.isOptional === true || (!decorated.type && member.isOptional()));
  const { rename } = scope.options;
  const alias =
    decorated.alias ?? (key === name ? undefined : rename ? renameKey(name, rename) : name);
  const description = descriptionOf(member);

  const calls = [
    initializer && `default(${defaultArgument(initializer, scope)})`,
    isOptional && 'optional()',
    alias !== undefined && `alias(${quote(alias)})`,
    decorated.isSecret && !type.code.includes('.secret()') && 'secret()',
    description !== '' && `describe(${quote(description)})`,
    tagOf(member, 'deprecated') !== undefined && 'deprecated()',
  ].filter((call) => typeof call === 'string');
  return {
    code: `${keyText(key)}: ${chain(type, calls).code}`,
    output: `readonly ${keyText(key)}${isOptional ? '?' : ''}: ${type.output}`,
  };
}

/** The type as it is written keeps names and order, unless a generic or a mapped type has changed it. */
function typeOfMember(member: Symbol, at: Node, scope: Scope, outer: readonly Type[]): Expression {
  const [declaration] = member.getDeclarations();
  const actual = member.getTypeAtLocation(at);
  const written =
    Node.isTyped(declaration) && !Node.isMethodSignature(declaration)
      ? declaration.getTypeNode()
      : undefined;
  const partsOf = (type: Type): unknown[] =>
    (type.isUnion() ? type.getUnionTypes() : [type])
      .filter((part) => !part.isUndefined())
      .map((part) => part.compilerType);
  const [ours, theirs] = [partsOf(actual), written ? partsOf(written.getType()) : []];
  const isAsWritten =
    written && ours.length === theirs.length && ours.every((part) => theirs.includes(part));
  if (isAsWritten && isHoisted(declaration)) return reference(declaration, scope);
  return isAsWritten
    ? fromNode(written, scope, outer)
    : fromType(actual, declaration ?? at, scope, outer);
}
