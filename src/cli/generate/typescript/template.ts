import { ts } from 'ts-morph';

const escaped = (text: string): string =>
  text
    .replace(/[$()*+./?[\\\]^{|}]/g, '\\$&')
    .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The RegExp for a template literal type. As in the compiler, a gap ends at the first match of the text after it, so nothing backtracks. */
export function templatePattern({ texts, types }: ts.TemplateLiteralType): string {
  const gaps = types.map(({ flags }, index) => {
    const after = escaped(texts[index + 1] ?? '');
    if (flags & ts.TypeFlags.Number) return `-?\\d+(?:\\.\\d+)?(?:[eE][+-]?\\d+)?${after}`;
    if (flags & ts.TypeFlags.BigInt) return `-?\\d+${after}`;
    if (index === types.length - 1) return `[\\s\\S]*${after}`;
    return after ? `(?:(?!${after})[\\s\\S])*${after}` : '[\\s\\S]';
  });
  return `/^${escaped(texts[0] ?? '')}${gaps.join('')}$/`;
}
