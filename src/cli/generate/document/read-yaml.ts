import type { Pair, ParsedNode } from 'yaml';
import { loadPeer } from '../../../peers';
import { yaml } from './libraries';
import { errorAt, MAX_DEPTH, Node, TOO_DEEP } from './node';

/** How many values the aliases of one file may add. */
const MAX_ALIASED = 500_000;

type Parsed = ParsedNode | null;

/** YAML 1.2, in which a date is a string. Keys become strings, and each alias a copy. */
export function readYaml(text: string, file: string): Node {
  const { isAlias, isMap, isScalar, isSeq, LineCounter, parseDocument } = loadPeer(
    'yaml',
    'A YAML document',
    yaml,
  );
  const lineCounter = new LineCounter();
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  const fail = (at: Parsed, reason: string): Error =>
    errorAt({ file, line: lineAt(at?.range[0]) }, reason);

  // Node finds a repeated key in less time.
  const options = {
    lineCounter,
    schema: 'core',
    prettyErrors: false,
    uniqueKeys: false,
    merge: false,
  };
  const { contents, errors } = parseDocument(text, options);
  const [error] = errors;
  if (error) {
    const reason = error.code === 'RESOURCE_EXHAUSTION' ? TOO_DEEP : error.message;
    throw errorAt(
      { file, line: lineAt(error.pos[0]) },
      error.code === 'MULTIPLE_DOCS' ? 'the file holds several documents' : reason,
    );
  }

  // An anchor may be set again, so each alias is looked up in the order of the text.
  const [anchors, targets] = [new Map<string, ParsedNode>(), new Map<ParsedNode, ParsedNode>()];
  (function link(node: Parsed, outer: readonly Parsed[]): void {
    if (!node) return;
    if (outer.length > MAX_DEPTH) throw fail(node, TOO_DEEP);
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (!target) throw fail(node, `the alias *${node.source} has no anchor before it`);
      if (outer.includes(target)) {
        throw fail(node, `the alias *${node.source} stands inside its own anchor`);
      }
      targets.set(node, target);
    } else if (node.anchor) anchors.set(node.anchor, node);
    const inner = isMap(node)
      ? node.items.flatMap(({ key, value }) => [key, value])
      : isSeq(node)
        ? node.items
        : [];
    const path = inner.length > 0 ? [...outer, node] : outer;
    for (const each of inner) link(each, path);
  })(contents, []);

  let aliased = 0;
  const resolve = (node: Parsed): Parsed => node && (targets.get(node) ?? node);

  function spend(alias: Parsed): void {
    if (++aliased > MAX_ALIASED) {
      throw fail(alias, `the aliases expand to more than ${MAX_ALIASED} values`);
    }
  }

  function keyOf({ key }: Pair<ParsedNode, Parsed>): string {
    const own = resolve(key);
    if (!isScalar(own)) throw fail(key, 'a key must be a string');
    return typeof own.value === 'string' ? own.value : own.source;
  }

  /** The pairs of a map, and those that `<<` merges into it. `alias` is the one that has led here. */
  function pairsOf(map: Parsed, alias: Parsed): [Pair<ParsedNode, Parsed>, Parsed][] {
    if (!isMap(map)) throw fail(map, '<< must merge objects');
    if (alias) spend(alias);
    const isMerge = ({ key }: Pair<ParsedNode, Parsed>): boolean =>
      isScalar(key) && key.type === 'PLAIN' && key.source === '<<';
    const taken = new Set(map.items.filter((pair) => !isMerge(pair)).map(keyOf));
    return map.items.flatMap((pair): [Pair<ParsedNode, Parsed>, Parsed][] => {
      if (alias) spend(alias);
      if (!isMerge(pair)) return [[pair, alias]];
      const given = resolve(pair.value);
      return (isSeq(given) ? given.items : [given])
        .flatMap((source) => pairsOf(resolve(source), alias ?? pair.key))
        .filter(([merged]) => !taken.has(keyOf(merged)) && taken.add(keyOf(merged)));
    });
  }

  function convert(given: Parsed, outerAlias: Parsed, line: number, parent?: Node, key = ''): Node {
    const [own, alias] = [resolve(given), outerAlias ?? (isAlias(given) ? given : null)];
    if (alias) spend(alias);
    const kind = isMap(own) ? 'object' : isSeq(own) ? 'list' : 'value';
    const value = kind === 'value' ? scalarOf(isScalar(own) ? own : undefined) : undefined;
    const node = parent?.add(key, kind, value, line) ?? new Node(kind, value, file, line);
    if (isSeq(own)) {
      own.items.forEach((item, index) =>
        convert(item, alias, lineAt(item.range[0]), node, String(index)),
      );
    }
    for (const [pair, via] of isMap(own) ? pairsOf(own, alias) : []) {
      convert(pair.value, via, lineAt(pair.key.range[0]), node, keyOf(pair));
    }
    return node;
  }

  return convert(contents, null, 1);
}

/** What JSON has no value for, such as `!!binary` or `!!timestamp`, stays as it was written. */
function scalarOf(scalar: { value: unknown; source: string } | undefined): unknown {
  if (!scalar || scalar.value === null) return null;
  return ['object', 'symbol'].includes(typeof scalar.value) ? scalar.source : scalar.value;
}
