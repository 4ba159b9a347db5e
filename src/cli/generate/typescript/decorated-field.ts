import { Node, type Symbol, type Type } from 'ts-morph';
import type { Description } from '../printer/description';
import { Translator } from './decorator-translator';
import { isSet, isValidator, ownUses, usesOn, type Use } from './decorator-uses';
import type { Scope } from './scope';

/** What class-validator and class-transformer say about a field. */
export interface Decorated {
  /** Where they have a say in it, the whole type. */
  type?: Description;
  alias?: string;
  isSecret?: boolean;
  isExcluded?: boolean;
  /** A blank initial value fails the checks, so the field is required. */
  rejectsInitialValue?: boolean;
}

/** Their decorators store or describe a field, and check no request. */
const HARMLESS =
  /^(?:typeorm|sequelize|type-graphql|@sequelize\/|@mikro-orm\/|@typegoose\/|@nestjs\/(?:swagger|graphql|mongoose))/;

const isOurs = ({ from }: Use): boolean =>
  from === 'class-validator' || from === 'class-transformer';

export function translateDecorators(
  member: Symbol,
  at: Node,
  scope: Scope,
  render: (type: Type) => Description,
): Decorated {
  const [property] = member.getDeclarations();
  if (
    !property ||
    !(Node.isPropertyDeclaration(property) || Node.isParameterDeclaration(property))
  ) {
    return {};
  }
  const name = member.getName();
  const all = usesOn(property, name);
  const uses = all.filter(isOurs);
  const find = (wanted: string): Use | undefined => uses.find((use) => use.name === wanted);
  const [exclude, expose] = [find('Exclude'), find('Expose')];
  const ofClass = expose
    ? undefined
    : ownUses(property.getParent())
        .filter(isOurs)
        .find((use) => use.name === 'Exclude');
  const exclusion = exclude ?? ofClass;
  if (exclusion && !isSet(exclusion, 'toPlainOnly')) {
    if (isSet(exclusion, 'toClassOnly')) {
      scope.report(
        'warnings',
        property,
        `${name} is never read, so it is left out of the output too`,
      );
    }
    return { isExcluded: true };
  }

  for (const use of all.filter((each) => !isOurs(each) && !HARMLESS.test(each.from))) {
    scope.report('warnings', use.node, `@${use.name} on ${name} is not known, and is left out`);
  }
  if (
    !uses.some(isValidator) &&
    Node.isClassDeclaration(property.getParent()) &&
    hasValidators(property.getParent())
  ) {
    scope.report(
      'warnings',
      property,
      `${name} has no validator, so whitelist dropped it, and the struct reads it`,
    );
  }
  if (uses.length === 0) return {};

  const alias = expose?.options.get('name')?.getType().getLiteralValue();
  return {
    ...new Translator(member, at, uses, scope, render).result(property.getInitializer()),
    alias: typeof alias === 'string' ? alias : undefined,
    isSecret: exclusion !== undefined,
  };
}

const hasValidators = (owner: Node): boolean =>
  Node.isClassDeclaration(owner) &&
  owner.getProperties().some((property) => ownUses(property).some(isValidator));
