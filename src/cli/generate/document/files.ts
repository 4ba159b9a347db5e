import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { keysInPointer } from '../../../core/issues/path';
import { cached } from '../../../core/values/cache';
import { readText } from '../output/read-text';
import { MAX_DEPTH, type Node } from './node';
import { readJson } from './read-json';
import { readYaml } from './read-yaml';

const DOCUMENT = /\.(?:json|ya?ml)$/i;

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

export const isDocument = (path: string): boolean =>
  DOCUMENT.test(path) && !(existsSync(path) && statSync(path).isDirectory());

function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

function urlOf(reference: string, base: string): URL | undefined {
  return URL.canParse(reference, base) ? new URL(reference, base) : undefined;
}

const withoutFragment = ({ href }: URL): string => href.replace(/#.*/s, '');

/** These hold data, in which `$id` and `$anchor` mean nothing. */
const DATA = ['example', 'examples', 'default', 'const', 'enum'];
const NAME_MAPS = ['properties', 'schemas', 'definitions', '$defs', 'responses'];

/** A document, and the files below its folder that it refers to. */
export class Files {
  readonly root: Node;
  valueCount = 0;
  readonly #folder: string;
  readonly #byPath = new Map<string, Node>();
  /** The schemas that have an `$id` or an `$anchor`, by their whole address. */
  readonly #byAddress = new Map<string, Node>();
  /** The address of each file, and of each schema that has an `$id`. */
  readonly #bases = new Map<Node, string>();

  constructor(input: string) {
    if (!isFile(input)) throw new Error(`${input} does not exist`);
    this.#folder = dirname(resolve(input));
    this.root = this.#read(resolve(input));
  }

  get paths(): string[] {
    return [...this.#byPath.keys()];
  }

  /** What an object's `$ref` points at, if it has one. */
  readonly targetOf = (node: Node): Node | undefined => {
    const reference = node.get('$ref');
    return reference && this.#targets(reference);
  };

  /** The object at the end of a chain of references, such as a parameter. */
  resolved(node: Node): Node {
    let end = node;
    for (let count = 0, next; (next = this.targetOf(end)); end = next) {
      if (++count > MAX_DEPTH) {
        throw node.error(`its references go in a circle, or through more than ${MAX_DEPTH} others`);
      }
    }
    if (end.kind !== 'object') throw end.error('this must be an object');
    return end;
  }

  readonly #targets = cached((reference: Node): Node => {
    const { value } = reference;
    if (typeof value !== 'string') throw reference.error('$ref must be a string');
    const target = this.find(value, reference);
    if (!target) throw reference.error(`the $ref ${value} points at nothing`);
    return target;
  });

  /** Throws for a reference to anything but a document below the folder. */
  find(reference: string, at: Node): Node | undefined {
    const [, address = '', encoded = ''] = /^([^#]*)#?(.*)$/s.exec(reference) ?? [];
    let fragment = encoded;
    try {
      fragment = decodeURIComponent(encoded);
    } catch {
      // A percent sign that was not encoded stands for itself.
    }
    const scope = this.#scopeOf(at);
    const url = urlOf(address, this.#bases.get(scope) as string);
    const start = address
      ? ((url && this.#byAddress.get(url.href)) ?? this.#fileFor(address, at))
      : scope;
    if (fragment && !fragment.startsWith('/')) {
      return this.#byAddress.get(`${String(this.#bases.get(start))}#${fragment}`);
    }
    const below = (node: Node): Node | undefined =>
      keysInPointer(fragment).reduce<Node | undefined>((each, key) => each?.own(key), node);
    // Many files give a schema an `$id`, and still point from their own top.
    return below(start) ?? (address ? undefined : below(at.root));
  }

  #scopeOf(node: Node): Node {
    return this.#bases.has(node) || !node.parent ? node : this.#scopeOf(node.parent);
  }

  #fileFor(address: string, at: Node): Node {
    const outside = (): Error =>
      at.error(
        `the $ref ${address} is not a JSON or YAML file below the document's folder, and nothing is fetched`,
      );
    if (/^(?:[a-z][a-z\d+.-]*:|[/\\])|%2f|%5c|%00|[\0?]/i.test(address)) throw outside();
    let path;
    try {
      path = fileURLToPath(new URL(address, pathToFileURL(at.file)));
    } catch {
      throw outside();
    }
    if (!isInside(this.#folder, path) || !DOCUMENT.test(path)) throw outside();
    if (!isFile(path)) throw at.error(`the file ${address} does not exist`);
    // A link may lead elsewhere.
    const isKnown = this.#byPath.has(path);
    if (!isKnown && !isInside(realpathSync(this.#folder), realpathSync(path))) throw outside();
    return this.#byPath.get(path) ?? this.#read(path);
  }

  #read(path: string): Node {
    const text = readText(path).replace(/\r\n?/g, '\n');
    const root = (/\.json$/i.test(path) ? readJson : readYaml)(text, path);
    this.#byPath.set(path, root);
    this.#bases.set(root, pathToFileURL(path).href);
    this.#index(root, pathToFileURL(path).href);
    return root;
  }

  #index(node: Node, outer: string): void {
    let base = outer;
    const [id, anchor] = [node.get('$id')?.value, node.get('$anchor')?.value];
    const url = typeof id === 'string' ? urlOf(id, outer) : undefined;
    // In draft 7, an `$id` such as `#name` is an anchor.
    if (url?.hash) this.#byAddress.set(url.href, node);
    else if (url && (withoutFragment(url) !== outer || !node.parent)) {
      base = withoutFragment(url);
      this.#bases.set(node, base);
      this.#byAddress.set(base, node);
    }
    if (typeof anchor === 'string') this.#byAddress.set(`${base}#${anchor}`, node);
    for (const child of node.children) {
      this.valueCount++;
      const isData = DATA.includes(child.key) && !NAME_MAPS.includes(node.key);
      if (child.kind !== 'value' && !isData) this.#index(child, base);
    }
  }
}
