import { Node, type Symbol, type Type } from 'ts-morph';
import { renameKey } from '../../../core/text/rename';
import { call, chain, type Description, type Field, type Shape } from '../printer/description';
import { codeOf } from '../printer/expressions';
import { isStructMethod } from '../printer/statements';
import { reference } from './combine';
import { descriptionOf, formatOf, tagOf, withFormat } from './comments';
import { isHoisted } from './declarations';
import { translateDecorators } from './decorated-field';
import { fromNode } from './from-node';
import { fromType } from './from-type';
import { withHint } from './hints';
import { defaultArgument } from './initial-value';
import { Inexpressible, type Scope } from './scope';
import { indexTypeOf, isAbsent } from './shapes';

/** The option for a type with an index signature beside its fields. */
export function restOption(
  type: Type,
  at: Node,
  scope: Scope,
  outer: readonly Type[],
): Pick<Shape, 'rest' | 'options'> {
  const rest = indexTypeOf(type);
  if (!rest) return {};
  return isAbsent(rest)
    ? { options: { strict: true } }
    : { rest: fromType(rest, at, scope, outer) };
}

/** Where nothing is `outer`, the shape is a struct's. */
export function fieldsOf(
  members: readonly Symbol[],
  at: Node,
  scope: Scope,
  outer: readonly Type[],
): Field[] {
  return members.flatMap((member) => {
    let key = member.getName();
    const isTaken = (): boolean =>
      members.some((other) => other !== member && other.getName() === key);
    if (outer.length === 0 && isStructMethod(key)) {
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
): Field | undefined {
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
    alias !== undefined && call('alias', alias),
    decorated.isSecret && !codeOf(type).includes('.secret()') && 'secret()',
    description !== '' && call('describe', description),
    tagOf(member, 'deprecated') !== undefined && 'deprecated()',
  ].filter((each) => each !== false && each !== undefined);
  return { key, type: chain(type, calls), isOptional };
}

/** The type as it is written keeps names and order, unless a generic or a mapped type has changed it. */
function typeOfMember(member: Symbol, at: Node, scope: Scope, outer: readonly Type[]): Description {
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
