/** JavaScript source. Only the helpers here make it, so no outside text can become code. */
export type Code = string & { readonly brand: 'code' };

export function js(template: TemplateStringsArray, ...parts: (Code | readonly Code[])[]): Code {
  return template.reduce((source, text, index) => {
    const part = parts[index - 1] ?? [];
    return source + (typeof part === 'string' ? part : part.join('\n')) + text;
  }) as Code;
}

/** The one way for a key to enter generated code. */
export const quote = (key: string): Code => JSON.stringify(key) as Code;

export const integer = (value: number): Code => String(value) as Code;

export const variable = (prefix: 'value' | 'key' | 'ref', index: number): Code =>
  `${prefix}${index}` as Code;

export const allOf = (conditions: readonly Code[]): Code =>
  (conditions.join(' && ') || 'true') as Code;

export const anyOf = (conditions: readonly Code[]): Code =>
  (conditions.join(' || ') || 'false') as Code;

let isForbidden = false;
let generatedCount = 0;

/** A function in the making, with the values that its source refers to. */
export class Generator {
  private readonly values = new Map<unknown, Code>();

  /** The one way for any other value to enter generated code. */
  ref(value: unknown): Code {
    let name = this.values.get(value);
    if (!name) this.values.set(value, (name = variable('ref', this.values.size)));
    return name;
  }

  /** Gives undefined where the runtime forbids generating code. */
  build(source: Code): unknown {
    if (isForbidden) return undefined;
    // V8 shares one function, and so its type feedback, between equal sources. The count prevents that.
    const body = `'use strict'; // ${generatedCount++}\nreturn (${source});`;
    try {
      // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see the type Code
      const link = new Function(...this.values.values(), body) as (...values: unknown[]) => unknown;
      return link(...this.values.keys());
    } catch (error) {
      if ((error as Error).name !== 'EvalError') throw error;
      isForbidden = true;
      return undefined;
    }
  }
}

/** The UTF-8 of a text, as generated code compares and writes it: in little-endian words of four bytes. */
export function packed(text: string): { length: number; words: number[] } {
  const bytes = new TextEncoder().encode(text);
  const words: number[] = [];
  bytes.forEach((byte, index) => {
    words[index >> 2] = (words[index >> 2] ?? 0) | (byte << (8 * (index % 4)));
  });
  return { length: bytes.length, words };
}
