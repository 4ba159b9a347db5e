import { ts, type Symbol } from 'ts-morph';
import type { Expression } from './scope';

const FORMAT = /^Format: (\S+)$/m;

/** What openapi-typescript's `Format:` comments become. */
const FORMATS = new Map([
  ...['email', 'uuid', 'uri', 'hostname', 'ipv4', 'ipv6'].map(
    (name) => [name, `t.string().${name}()`] as const,
  ),
  ['idn-email', 't.string().email({ unicode: true })'],
  ['url', 't.string().url()'],
  ['date-time', 't.string().isoDateTime()'],
  ['date', 't.string().isoDate()'],
  ['time', 't.string().isoTime()'],
  ['duration', 't.string().isoDuration()'],
  ['byte', 't.string().base64()'],
  ['password', 't.string().secret()'],
  ['int32', 't.int().bits(32)'],
  ['int64', 't.int()'],
  ['float', 't.number().float32()'],
]);

const commentOf = (symbol: Symbol | undefined): string =>
  ts
    .displayPartsToString(symbol?.compilerSymbol.getDocumentationComment(undefined))
    .replace(/\r\n?/g, '\n');

export const tagOf = (symbol: Symbol | undefined, name: string): string | undefined => {
  const tag = symbol?.getJsDocTags().find((each) => each.getName() === name);
  return tag && ts.displayPartsToString(tag.getText()).replace(/\r\n?/g, '\n');
};

export const descriptionOf = (symbol: Symbol | undefined): string =>
  [commentOf(symbol).replace(FORMAT, '').trim(), tagOf(symbol, 'description')?.trim()]
    .filter(Boolean)
    .join('\n');

export const formatOf = (symbol: Symbol | undefined): string | undefined =>
  FORMAT.exec(commentOf(symbol))?.[1];

export function withFormat(type: Expression, symbol: Symbol | undefined): Expression {
  const checked = FORMATS.get(formatOf(symbol) ?? '');
  const bare = checked?.startsWith('t.string()') ? 't.string()' : 't.number()';
  return checked && type.code.startsWith(bare)
    ? { ...type, code: checked + type.code.slice(bare.length) }
    : type;
}
