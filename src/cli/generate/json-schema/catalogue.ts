import { basename } from 'node:path';
import { cached } from '../../../core/values/cache';
import type { Files } from '../document/files';
import { MAX_DEPTH, type Node } from '../document/node';
import type { GenerateReport } from '../output/report';
import type { Description } from '../printer/description';
import type { Context, Direction } from './context';
import { Describer } from './describer';
import { subschemasOf } from './keywords';
import { Merger, tooLong } from './merge';
import { Names, pascalCase } from './names';

/** How often schemas may be merged: so often, and so often more for each value in the files. */
const [FREE_MERGES, MERGES_PER_VALUE] = [200_000, 20];

/** A schema that has a name in the output. */
export interface Declaration {
  readonly name: string;
  readonly roots: readonly Node[];
  /** Null while it is being described. */
  readonly types: Map<Direction, Description | null>;
}

/** The words for a schema that only a `$ref` names. */
function wordsFor(schema: Node): string {
  const { parent, key, file } = schema;
  if (!parent) {
    return schema.text('title') ?? pascalCase(basename(file).replace(/(?:\.schema)?\.\w+$/, ''));
  }
  if (!parent.parent || /^(?:schemas|definitions|\$defs)$/.test(parent.key)) return key;
  const outer =
    parent.parent.parent || !/^(?:components|paths)$/.test(parent.key) ? wordsFor(parent) : '';
  if (
    /^(?:properties|schema|content|\w+Of|responses|parameters|requestBodies|[\w.+-]+\/[\w.+-]+)$/.test(
      key,
    )
  ) {
    return outer;
  }
  return `${outer} ${key === 'items' ? 'item' : key}`;
}

/** The declarations of one document, and all that is noticed while they are described. */
export class Catalogue {
  readonly merger: Merger;
  readonly names = new Names('Schema', pascalCase);
  readonly declarations = new Map<string, Declaration>();
  readonly #byTarget = new Map<Node | string, Declaration>();
  readonly #warnings = new Map<string, GenerateReport['warnings'][number]>();
  readonly #uses = { isInUpload: new Set<Node>(), isElsewhere: new Set<Node>() };
  #named: readonly Node[] = [];
  #merges = 0;
  #depth = 0;

  constructor(
    readonly files: Files,
    ignoresBesideRef: boolean,
  ) {
    const warn = (schema: Node): void =>
      this.warn(schema, 'in this version, the keywords beside a $ref do not count');
    this.merger = new Merger(files, ignoresBesideRef ? warn : undefined);
  }

  /** In the order of the files. */
  get warnings(): GenerateReport['warnings'] {
    const { paths } = this.files;
    return [...this.#warnings.values()].sort(
      (a, b) => paths.indexOf(a.file) - paths.indexOf(b.file) || a.line - b.line,
    );
  }

  warn(at: Node, message: string): void {
    const { place } = at;
    this.#warnings.set([place.file, place.pointer, message].join(), { ...place, message });
  }

  /** Gives the schemas that the document itself names the first choice of a name. */
  declareAll(schemas: readonly Node[]): void {
    this.#named = schemas;
    const names = this.names.takeAll(schemas.map(wordsFor));
    schemas.forEach((schema, index) => {
      // One that only points into another file lends its name to what is there.
      const target = this.files.targetOf(schema);
      const isFile = target && target.file !== schema.file && schema.keys.length === 1;
      const own = isFile && !this.#byTarget.has(target) ? target : schema;
      this.#byTarget.set(schema, this.#declare(own, names[index] as string, [own]));
    });
  }

  referenceTo(target: Node): Description {
    const { name } =
      this.#byTarget.get(target) ??
      this.#declare(target, this.names.take(wordsFor(target)), [target]);
    return { form: 'reference', name };
  }

  /** The reference to merged schemas, if they have a name or `needsName`. */
  nameless(
    key: string,
    roots: readonly Node[],
    needsName: boolean,
    words: readonly string[],
  ): Description | undefined {
    const { name } =
      this.#byTarget.get(key) ??
      (needsName
        ? this.#declare(key, this.names.take(pascalCase([...new Set(words)].join(' '))), roots)
        : {});
    return name === undefined ? undefined : { form: 'reference', name };
  }

  #declare(target: Node | string, name: string, roots: readonly Node[]): Declaration {
    const declaration = { name, roots, types: new Map() };
    this.#byTarget.set(target, declaration);
    this.declarations.set(name, declaration);
    return declaration;
  }

  readonly extendersOf = cached((base: Node): Node[] =>
    this.#named.filter((schema) => this.merger.mergeOne(schema).schemas.includes(base)),
  );

  takesNull(name: string): boolean {
    return this.merger.takesNull((this.declarations.get(name) as Declaration).roots);
  }

  /** For a schema outside any declaration. */
  contextFor(owner: string, direction: Direction): Context {
    return new Describer(this, direction, owner);
  }

  typeOf(name: string, direction: Direction): Description | undefined {
    const { roots, types } = this.declarations.get(name) as Declaration;
    if (!types.has(direction)) {
      // A default asks for the type of another declaration at once.
      if (++this.#depth > MAX_DEPTH) throw tooLong(roots[0] as Node);
      types.set(direction, null).set(direction, this.contextFor(name, direction).describe(roots));
      this.#depth--;
    }
    return types.get(direction) ?? undefined;
  }

  /** Schemas that are merged are copied, and a few can make copies without end. */
  spend(at: Node, merges: number): void {
    const limit = FREE_MERGES + MERGES_PER_VALUE * this.files.valueCount;
    if ((this.#merges += merges) > limit) {
      throw at.error(`the document's schemas expand to more than ${limit} others`);
    }
  }

  /** Notes where the schemas, and all that they refer to, are used. */
  noteUse(use: keyof ReturnType<Context['useOf']>, schemas: readonly Node[]): void {
    const reached = this.#uses[use];
    for (const schema of schemas) reached.add(schema);
    for (const schema of reached) {
      for (const inner of [this.files.targetOf(schema) ?? [], subschemasOf(schema)].flat()) {
        reached.add(inner);
      }
    }
  }

  useOf(schema: Node): ReturnType<Context['useOf']> {
    return {
      isInUpload: this.#uses.isInUpload.has(schema),
      isElsewhere: this.#uses.isElsewhere.has(schema),
    };
  }
}
