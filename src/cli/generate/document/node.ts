import { relative } from 'node:path';
import { isArray, isRecord, objectFrom } from '../../../core/values/objects';
import type { Place } from '../output/report';

/** How deep a file may nest, and how long a chain of references may be. */
export const MAX_DEPTH = 256;

export const TOO_DEEP = `the document is nested more than ${MAX_DEPTH} levels deep`;

type Kind = 'object' | 'list' | 'value';

let count = 0;

/** A value in a document, which knows where it stands. No key of it can reach a prototype. */
export class Node {
  readonly id = count++;
  readonly depth: number;
  readonly #children: Map<string, Node> | undefined;

  constructor(
    readonly kind: Kind,
    /** Of a string, a number, a boolean or null. */
    readonly value: unknown,
    readonly file: string,
    readonly line: number,
    readonly parent?: Node,
    readonly key = '',
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.#children = kind === 'value' ? undefined : new Map();
  }

  /** Adds a key or an item, as a reader finds it. */
  add(key: string, kind: Kind, value: unknown, line: number): Node {
    const child = new Node(kind, value, this.file, line, this, key);
    if (child.depth > MAX_DEPTH) throw errorAt({ file: this.file, line }, TOO_DEEP);
    if (this.#children?.has(key)) throw child.error('this key stands twice');
    this.#children?.set(key, child);
    return child;
  }

  /** A schema of the generator's own, which stands in this one's place. Its data may hold nodes. */
  standIn(data: unknown): Node {
    if (data instanceof Node) return data;
    const kind = isArray(data) ? 'list' : isRecord(data) ? 'object' : 'value';
    const node = new Node(kind, data, this.file, this.line, this.parent, this.key);
    for (const [key, item] of kind === 'value' ? [] : Object.entries(data as object)) {
      node.#children?.set(key, this.standIn(item));
    }
    return node;
  }

  get root(): Node {
    return this.parent?.root ?? this;
  }

  get children(): Node[] {
    return [...(this.#children?.values() ?? [])];
  }

  get keys(): string[] {
    return [...(this.#children?.keys() ?? [])];
  }

  get data(): unknown {
    if (this.kind === 'value') return this.value;
    const entries = Array.from(this.#children ?? [], ([key, { data }]) => [key, data] as const);
    return this.kind === 'list' ? entries.map(([, data]) => data) : objectFrom(entries);
  }

  /** Also a key whose value is null. */
  own(key: string): Node | undefined {
    return this.#children?.get(key);
  }

  /** In YAML, a key with nothing after it is null, and counts as missing. */
  get(key: string): Node | undefined {
    const child = this.own(key);
    return child?.value === null ? undefined : child;
  }

  object(key: string): Node | undefined {
    return this.#expect(key, 'an object', ({ kind }) => kind === 'object');
  }

  list(key: string): Node[] | undefined {
    return this.#expect(key, 'a list', ({ kind }) => kind === 'list')?.children;
  }

  /** YAML reads a name such as 404 as a number. */
  text(key: string): string | undefined {
    const found = this.#expect(key, 'a string', ({ kind }) => kind === 'value');
    return found && String(found.value);
  }

  number(key: string): number | undefined {
    return this.#expect(key, 'a number', ({ value }) => Number.isFinite(value))?.value as
      number | undefined;
  }

  flag(key: string): boolean | undefined {
    const found = this.#expect(key, 'true or false', ({ value }) => typeof value === 'boolean');
    return found?.value as boolean | undefined;
  }

  #expect(key: string, what: string, fits: (child: Node) => boolean): Node | undefined {
    const child = this.get(key);
    if (child && !fits(child)) throw child.error(`${key} must be ${what}`);
    return child;
  }

  get pointer(): string {
    return this.parent
      ? `${this.parent.pointer}/${this.key.replaceAll('~', '~0').replaceAll('/', '~1')}`
      : '#';
  }

  get place(): Place {
    return { file: this.file, line: this.line, pointer: this.pointer };
  }

  error(reason: string): Error {
    return errorAt(this.place, reason);
  }
}

export const errorAt = ({ file, line, pointer }: Place, reason: string): Error =>
  new Error(`${relative('.', file)}:${line}: ${reason}${pointer ? ` (${pointer})` : ''}`);
