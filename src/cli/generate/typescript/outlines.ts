import { ts, type Node, type Project, type Type } from 'ts-morph';
import { cached } from '../../../core/values/cache';
import { UnionOrder, type Outline } from '../printer/union-order';
import { dataMembers, indexTypeOf, isAbsent, isOpen, isShape, partsOf } from './shapes';

function outlineOf(type: Type, at: Node): Outline<Type> {
  if (isOpen(type)) return { is: 'anything' };
  const has = (flags: ts.TypeFlags): boolean =>
    [type, ...type.getIntersectionTypes()].some((part) => part.getFlags() & flags);
  const name = type.getSymbol()?.getName() ?? '';
  const values = type.isLiteral() ? new Set([type.getLiteralValue() ?? type.getText()]) : undefined;
  if (has(ts.TypeFlags.StringLike) || name === 'Date') return { is: 'string', values };
  if (has(ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike)) return { is: 'number', values };
  if (has(ts.TypeFlags.BooleanLike)) return { is: 'boolean', values };
  if (type.isNull()) return { is: 'null' };
  if (type.isTuple() || /^(?:Readonly)?Array$/.test(name)) {
    return { is: 'array', item: type.getNumberIndexType() };
  }

  const index = indexTypeOf(type);
  if (!isShape(type) && !index) return { is: 'object', fields: undefined };
  const fields = new Map(
    (isShape(type) ? dataMembers(type, at) : []).map((member) => {
      const own = member.getTypeAtLocation(at);
      const isOptional = member.isOptional() || partsOf(own).some(isAbsent);
      return [member.getName(), { type: own, isOptional }];
    }),
  );
  return index && isAbsent(index)
    ? { is: 'object', fields, isStrict: true }
    : { is: 'object', fields, rest: index };
}

const orders = new WeakMap<Project, UnionOrder<Type>>();

/** What is known of a project's types is kept for all its unions. */
export function unionOrderAt(at: Node): UnionOrder<Type> {
  const order =
    orders.get(at.getProject()) ??
    new UnionOrder({
      partsOf: cached((type: Type) => partsOf(type).filter((part) => !isAbsent(part))),
      outlineOf: cached((type: Type) => outlineOf(type, at)),
    });
  orders.set(at.getProject(), order);
  return order;
}
