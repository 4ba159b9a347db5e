import { Node, type Type } from 'ts-morph';
import type { Collection, Description } from '../printer/description';
import { clashWarning } from '../printer/union-order';
import { typeOf, type Declaration } from './declarations';
import { unionOrderAt } from './outlines';
import type { Scope } from './scope';
import { aliasedStruct, isAbsent, isShape, partsOf } from './shapes';

export function reference(named: Declaration, scope: Scope): Description {
  const declaration = aliasedStruct(named) ?? named;
  const type = typeOf(declaration);
  return {
    form: 'reference',
    name: scope.nameOf(declaration),
    isClass: isShape(type),
    isEnum: Node.isEnumDeclaration(declaration),
    isLazy: !scope.isReady(declaration),
    isOptional: type.getUnionTypes().some(isAbsent),
  };
}

export const COLLECTIONS = new Map(
  ['Array', 'Set', 'Map'].flatMap((name) =>
    [name, `Readonly${name}`].map((key) => [key, name.toLowerCase() as Collection['form']]),
  ),
);

export interface Member {
  readonly type: Type;
  readonly describe: () => Description;
}

/** A union in which no member hides a later one. Named unions within it are opened up where only that gives such an order. */
export function unionOf(
  written: readonly Member[],
  fromPart: (part: Type) => Description,
  at: Node,
  scope: Scope,
): Description | undefined {
  const inOrder = (members: readonly Member[]) => unionOrderAt(at).of(members, ({ type }) => type);
  const present = written.filter(({ type }) => !isAbsent(type));
  let ordering = inOrder(present);
  if (ordering.clashes.length > 0 && present.some(({ type }) => type.isUnion())) {
    const parts = [...new Set(present.flatMap(({ type }) => partsOf(type)))].filter(
      (type) => !isAbsent(type),
    );
    ordering = inOrder(parts.map((type) => ({ type, describe: () => fromPart(type) })));
  }
  const warning = clashWarning(ordering, ({ type }) =>
    (type.getAliasSymbol() ?? type.getSymbol())?.getName().replace(/^__.*/, ''),
  );
  if (warning) scope.report('warnings', at, warning);
  const parts = ordering.members.map(({ describe }) => describe());
  const isOptional = written.some(({ type }) =>
    partsOf(type).some((part) => isAbsent(part) && !part.isNever()),
  );
  return parts.length > 0 ? { form: 'union', parts, isOptional } : undefined;
}
