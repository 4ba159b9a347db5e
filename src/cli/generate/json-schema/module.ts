import type { Node } from '../document/node';
import {
  hasCall,
  mapParts,
  partsIn,
  referencesIn,
  type Description,
  type Field,
} from '../printer/description';
import { classStatement, constantStatements, isStructMethod } from '../printer/statements';
import { clashWarning, UnionOrder, type Outliner } from '../printer/union-order';
import type { Catalogue } from './catalogue';
import { circlesOf } from './circles';
import { isUnknown } from './context';
import type { Directed } from './directions';
import { commentOf } from './fields';
import { endless } from './merge';
import { outlinerFor, overlapWarning } from './outlines';
import { places } from './unions';

/** The names that a type hands its whole value to. */
const membersOf = (type: Description): string[] =>
  type.form === 'reference'
    ? [type.name]
    : type.form === 'union'
      ? type.parts.flatMap(membersOf)
      : [];

/** A class cannot have a field that is named like a method, and its rules are written in another way. */
const canBeClass = (type: Description): type is Description & { form: 'shape' } =>
  type.form === 'shape' &&
  !type.fields.some(({ key }) => isStructMethod(key)) &&
  !type.calls?.some((call) => typeof call === 'string');

/** The file of a document's schemas. It settles what can be known only once all of them are described. */
export class SchemaModule {
  /** Each after those that it uses, unless they use it too. */
  readonly #circles: string[][];
  readonly #classes = new Set<string>();
  /** The fields of the open shapes that stand inside a strict one. */
  readonly #underStrict = new Set<readonly Field[]>();
  readonly #outliner: Outliner<Description>;
  readonly #order: UnionOrder<Description>;

  /** `others` are the types of the operations. */
  constructor(
    private readonly catalogue: Catalogue,
    private readonly types: Directed['types'],
    others: readonly Description[],
  ) {
    for (const [name, ...more] of circlesOf(types.keys(), (each) => membersOf(this.typeOf(each)))) {
      if (more.length === 0 && !membersOf(this.typeOf(name as string)).includes(name as string)) {
        continue;
      }
      throw endless(this.types.get(name as string)?.from.roots[0] as Node);
    }
    this.#circles = circlesOf(types.keys(), (name) =>
      referencesIn(this.typeOf(name)).map((each) => each.name),
    );
    this.#outliner = outlinerFor((name) => this.typeOf(name));
    this.#order = new UnionOrder(this.#outliner);
    for (const circle of this.#circles) {
      for (const name of circle) {
        const type = this.typeOf(name);
        const isAlias =
          circle.length === 1 && type.form === 'reference' && this.#classes.has(type.name);
        if (isAlias || canBeClass(type)) this.#classes.add(name);
      }
    }
    this.#findShapesUnderStrict([...Array.from(types.values(), ({ type }) => type), ...others]);
  }

  typeOf(name: string): Description {
    return this.types.get(name)?.type as Description;
  }

  /** `strict` applies to every nested shape that does not say otherwise, and `additionalProperties` to none. */
  #findShapesUnderStrict(roots: readonly Description[]): void {
    const [all, inStrict] = [new Set(roots), new Set<Description>()];
    for (const type of all) {
      const isStrict = type.form === 'shape' && type.options?.strict === true;
      for (const part of partsIn(type)) {
        all.add(part);
        if (isStrict) inStrict.add(part);
      }
    }
    for (const type of inStrict) {
      if (type.form === 'reference') inStrict.add(this.typeOf(type.name));
      else if (type.form !== 'shape') for (const part of partsIn(type)) inStrict.add(part);
      else if (!type.options?.strict) this.#underStrict.add(type.fields);
    }
  }

  /** A type as it is written. The names in `waiting` may not be defined yet. */
  finish(given: Description, waiting: ReadonlySet<string> = new Set()): Description {
    if (given.form === 'reference') {
      return { ...given, isClass: this.#classes.has(given.name), isLazy: waiting.has(given.name) };
    }
    if (given.form === 'array') this.#warnOfUnique(given.parts);
    const isOpened = given.form === 'shape' && this.#underStrict.has(given.fields);
    const type: Description =
      given.form === 'union'
        ? { ...given, parts: this.#inOrder(given.parts) }
        : isOpened
          ? { ...given, options: { strict: false, ...given.options } }
          : given;
    return mapParts(type, (part) => this.finish(part, waiting));
  }

  #warnOfUnique(parts: readonly Description[]): void {
    const at = places.get(parts);
    const changes = (item: Description): boolean =>
      item.form === 'shape' &&
      (!(item.rest ?? item.options?.strict) ||
        item.fields.some(({ type }) => hasCall(type, 'default')));
    if (at && parts.flatMap((part) => this.#outliner.partsOf(part)).some(changes)) {
      this.catalogue.warn(
        at,
        'items are compared without their unknown keys, and with their defaults',
      );
    }
  }

  #inOrder(parts: readonly Description[]): readonly Description[] {
    const ordering = this.#order.of(
      parts.filter((part) => !isUnknown(part)),
      (part) => part,
    );
    const at = places.get(parts);
    const clash = clashWarning(ordering, (part) =>
      part.form === 'reference' ? part.name : undefined,
    );
    const warning = clash ?? overlapWarning(parts, at?.key === 'oneOf', this.#outliner);
    if (at && warning) this.catalogue.warn(at, warning);
    return [...ordering.members, ...parts.filter(isUnknown)];
  }

  get statements(): string[] {
    return this.#circles.flatMap((circle) => {
      const waiting = new Set(circle);
      return circle.map((name) => {
        const type = this.finish(this.typeOf(name), waiting);
        const isRecursive = referencesIn(type).some(({ isLazy }) => isLazy);
        const comment = commentOf(...(this.types.get(name)?.from.roots ?? []));
        const heading = { name, isExported: true, isRecursive, comment };
        return canBeClass(type) ? classStatement(heading, type) : constantStatements(heading, type);
      });
    });
  }
}
