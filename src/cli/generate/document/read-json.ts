import { relative } from 'node:path';
import { explainBrokenJson } from '../../../core/json/causes';
import { Node } from './node';

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}\n]|[^\s,:[\]{}"]+/g;

/** JSON with the line of each value. */
export function readJson(text: string, file: string): Node {
  const cause = explainBrokenJson(text);
  if (cause !== undefined) throw new Error(`${relative('.', file)} is not valid JSON ${cause}`);

  let [line, keyLine] = [1, 1];
  let root: Node | undefined;
  let open: Node | undefined;
  let key: string | undefined;
  const counts: number[] = [];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '\n') line++;
    else if (token === '}' || token === ']') {
      open = open?.parent;
      counts.pop();
    } else if (open?.kind === 'object' && key === undefined) {
      [key, keyLine] = [JSON.parse(token) as string, line];
    } else {
      const kind = token === '{' ? 'object' : token === '[' ? 'list' : 'value';
      const value: unknown = kind === 'value' ? JSON.parse(token) : undefined;
      const index = counts.pop() ?? 0;
      const node =
        open?.add(key ?? String(index), kind, value, key === undefined ? line : keyLine) ??
        (root = new Node(kind, value, file, line));
      counts.push(index + 1);
      key = undefined;
      if (kind === 'value') continue;
      open = node;
      counts.push(0);
    }
  }
  return root as Node;
}
