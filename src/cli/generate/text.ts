import type { Expression } from './scope';

export function quote(text: string): string {
  const escaped = JSON.stringify(text).slice(1, -1);
  return `'${escaped.replace(/\\.|'/g, (match) => (match === '\\"' ? '"' : match === "'" ? "\\'" : match))}'`;
}

export const literalText = (value: unknown): string =>
  typeof value === 'string' ? quote(value) : String(value);

export const keyText = (key: string): string => (/^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key));

const indent = (text: string): string => text.replace(/^/gm, '  ');

/** Items between brackets, each on a line of its own. */
export const block = (open: string, items: readonly string[], close: string): string =>
  items.length > 0
    ? `${open}\n${items.map((item) => `${indent(item)},\n`).join('')}${close}`
    : open + close;

/** A list, on one line if it is short. */
export function list(items: readonly string[]): string {
  const line = `[${items.join(', ')}]`;
  return line.length <= 70 && !line.includes('\n') ? line : block('[', items, ']');
}

/** A call with fields, and options if there are any. */
export function shapeCall(
  callee: string,
  fields: readonly string[],
  options: readonly string[],
): string {
  const shape = block('{', fields, '}');
  return options.length > 0
    ? block(`${callee}(`, [shape, `{ ${options.join(', ')} }`], ')')
    : `${callee}(${shape})`;
}

/** An expression with more methods called on it. */
export function chain(expression: Expression, calls: readonly string[]): Expression {
  if (calls.length === 0) return expression;
  const { code, output, isClass, isOptional } = expression;
  return { code: [isClass ? `t.struct(${code})` : code, ...calls].join('.'), output, isOptional };
}

/** The source of an item, whose `undefined` no key can stand for. */
export const itemCode = (item: Expression): string =>
  chain(item, item.isOptional ? ['optional()'] : []).code;

export const itemOutput = ({ output, isOptional }: Expression): string =>
  isOptional ? `${output} | undefined` : output;

export const plain = (
  name: 'string' | 'number' | 'boolean' | 'bigint' | 'unknown',
): Expression => ({ code: `t.${name}()`, output: name });

export function docComment(text: string): string {
  const lines = text.replaceAll('*/', '*\\/').split('\n');
  return lines.length > 1
    ? `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`
    : `/** ${lines.join('')} */\n`;
}
