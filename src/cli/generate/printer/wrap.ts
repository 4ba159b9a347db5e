const WIDTH = 100;

/** A string, a doc comment, or the RegExp of a `pattern()`. */
export const LITERAL_OR_COMMENT =
  /'(?:[^'\\\n]|\\.)*'|\/\*.*?\*\/|(?<=^|\()\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\n[])+\//gs;

/** Breaks the long lines of generated code, where that leaves its meaning alone. */
export const wrapLines = (text: string): string =>
  text
    .split('\n')
    .flatMap((line) => wrap(line, false))
    .join('\n');

/** `isProse` says that a string which stands alone is a description. Any other may be a type, and stays whole. */
function wrap(line: string, isProse: boolean): string[] {
  if (line.length <= WIDTH) return [line];
  const code = line.trimStart();
  const margin = line.slice(0, line.length - code.length);
  if (code.startsWith('/** ')) {
    return [`${margin}/**`, ...wrap(`${margin} * ${code.slice(4, -3)}`, false), `${margin} */`];
  }
  if (code.startsWith('* ')) {
    const width = WIDTH - margin.length - 2;
    return filled(code.slice(2), width).map((words) => `${margin}* ${words}`.trimEnd());
  }
  // A RegExp, or a comment.
  if (code.startsWith('/')) return [line];
  const [, text, end = ''] = /^'((?:[^'\\]|\\.)*)'(,?)$/s.exec(code) ?? [];
  if (text !== undefined && isProse) {
    return filled(text, WIDTH - margin.length - 4).map(
      (words, index, all) => `${margin}'${words}'${index < all.length - 1 ? ' +' : end}`,
    );
  }
  const pieces = atSeams(code) ?? atBrackets(code) ?? atValue(code) ?? atBars(code);
  const follows = (index: number): boolean =>
    /\b(?:describe\(|description:)$/.test(pieces?.[index - 1] ?? '');
  return pieces?.flatMap((piece, index) => wrap(margin + piece, follows(index))) ?? [line];
}

/** Whole words, each with the space or the escaped line break after it. */
function filled(text: string, width: number): string[] {
  const lines: string[] = [];
  let line = '';
  for (const word of text.match(/(?:\\[^n]|[^ \\])*(?:\\n|\\| |$)/g) ?? []) {
    if (line && line.length + word.length > width) {
      lines.push(line);
      line = '';
    }
    line += word;
  }
  return [...lines, line];
}

/** The code with all that is in literals and between brackets blanked out. */
function outline(code: string): string {
  let depth = 0;
  return code
    .replace(LITERAL_OR_COMMENT, (literal) => '_'.repeat(literal.length))
    .replace(/./gs, (character) => {
      if (')]}'.includes(character) && depth > 0) depth--;
      const shown = depth > 0 ? '_' : character;
      if ('([{'.includes(character)) depth++;
      return shown;
    });
}

function splitAt(code: string, seam: RegExp): string[] {
  const starts = [0, ...Array.from(outline(code).matchAll(seam), ({ index }) => index)];
  return starts.map((start, index) => code.slice(start, starts[index + 1]).trim()).filter(Boolean);
}

/** Before each method of a chain, or each member of a union type. */
function atSeams(code: string): string[] | undefined {
  const [first, ...others] = splitAt(code, /(?<=\))\.|(?<= )\| /g);
  // After brackets that were opened on another line, the chain is broken already.
  const isTail = others.length === 1 && /^[)\]}]/.test(code);
  return first !== undefined && others.length > 0 && !isTail
    ? [first, ...others.map((piece) => `  ${piece}`)]
    : undefined;
}

/** Each item of the widest brackets on a line of its own. */
function atBrackets(code: string): string[] | undefined {
  const [widest] = [...outline(code).matchAll(/(?<=[([{])_+(?=[)\]}])/g)].sort(
    (a, b) => b[0].length - a[0].length,
  );
  if (!widest) return undefined;
  const [start, end] = [widest.index, widest.index + widest[0].length];
  const inside = code.slice(start, end);
  // A comma may also stand between type arguments, where a line may break just as well.
  const items = splitAt(inside, /(?<=[,;]) /g).map((item) => `  ${item}`);
  return [code.slice(0, start), ...items, code.slice(end)];
}

/** A value below its name. */
function atValue(code: string): string[] | undefined {
  const [key, ...value] = splitAt(code, /(?<=^\w+:| =) /g);
  return key !== undefined && value.length > 0 ? [key, `  ${value.join(' ')}`] : undefined;
}

/** The members of a union that stands between angle brackets. */
function atBars(code: string): string[] | undefined {
  const pieces = /['/]/.test(code) ? [] : code.split(/ (?=\| )/);
  return pieces.length > 1
    ? pieces.map((piece, index) => (index > 0 ? `  ${piece}` : piece))
    : undefined;
}
