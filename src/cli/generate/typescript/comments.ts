import { ts, type Symbol } from 'ts-morph';
import { besideNull, leaf, leafNameOf, type Call, type Description } from '../printer/description';
import { STRING_FORMATS } from '../printer/formats';

const FORMAT = /^Format: (\S+)$/m;

/** What openapi-typescript's `Format:` comments become. */
const FORMATS = new Map<string, [name: string, ...calls: Call[]]>([
  ...Array.from(STRING_FORMATS, ([name, check]): [string, ['string', Call]] => [
    name,
    ['string', check],
  ]),
  ['url', ['string', 'url()']],
  ['password', ['string', 'secret()']],
  ['int32', ['int', 'bits(32)']],
  ['int64', ['int']],
  ['float', ['number', 'float32()']],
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

export function withFormat(type: Description, symbol: Symbol | undefined): Description {
  const [name, ...calls] = FORMATS.get(formatOf(symbol) ?? '') ?? [];
  const output = name === 'string' ? name : 'number';
  if (name === undefined || leafNameOf(type) !== output) return type;
  return besideNull(type, (bare) => ({
    ...bare,
    ...leaf(name, output),
    calls: [...calls, ...(bare.calls ?? [])],
  }));
}
