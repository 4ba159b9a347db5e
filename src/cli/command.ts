import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { isRename } from '../core/text/rename';
import { generate, type GenerateReport, type Place } from './generate';

const HELP = `Usage: structgate generate <file or folder> [options]

Turns exported interfaces, type aliases, classes and enums into structs of the
same names. Those of user.ts go into user.struct.ts.

From an OpenAPI document in JSON or YAML, it writes schemas.ts and
operations.ts. From a JSON Schema, it writes schemas.ts.

Options:
  --out <folder>   where to write; by default, beside each source file
  --dry-run        print the files, and write nothing
  --check          write nothing, and fail if a file is not up to date
  --rename <case>  for TypeScript: wire names in snake, kebab, camel or pascal case
  --no-hints       add no email(), url() or secret() for a field's name
  --list-hints     list every hint, however many there are
  --force          overwrite files that are not marked as generated
  -h, --help
  -v, --version

Exit code: 0 if all was generated, 1 if not, 2 for wrong arguments.`;

const OPTIONS = {
  out: { type: 'string' },
  'dry-run': { type: 'boolean' },
  check: { type: 'boolean' },
  rename: { type: 'string' },
  'no-hints': { type: 'boolean' },
  'list-hints': { type: 'boolean' },
  force: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

type Output = Pick<Console, 'log' | 'error'>;

/** Runs the command line, and gives its exit code. */
export function runCommand(args: string[], output: Output): number {
  const misuse = (reason: string): number => {
    output.error(`structgate: ${reason}\nSee structgate --help.`);
    return 2;
  };
  let parsed;
  try {
    parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    return misuse((error as Error).message);
  }
  const { values, positionals } = parsed;
  if (values.help ?? values.version) {
    output.log(values.help ? HELP : version());
    return 0;
  }
  const [command, input, ...extra] = positionals;
  if (command !== 'generate' || input === undefined || extra.length > 0) {
    return misuse('expected the command generate, and one file or folder');
  }

  const { out, force, check, rename, 'dry-run': dryRun } = values;
  if (rename !== undefined && !isRename(rename)) {
    return misuse('--rename takes snake, kebab, camel or pascal');
  }

  try {
    const report = generate(input, {
      out,
      force,
      dryRun,
      check,
      rename,
      hints: !values['no-hints'],
    });
    print(report, { isDryRun: dryRun, listsHints: values['list-hints'] }, output);
    return report.errors.length > 0 || report.outdated?.length ? 1 : 0;
  } catch (error) {
    output.error(`structgate: ${printable((error as Error).message)}`);
    return 1;
  }
}

/** A message may quote a document, whose text must not control the terminal. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, ' ');

function version(): string {
  const manifest = readFileSync(join(__dirname, '../../package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

const MAX_LISTED_HINTS = 10;

function summaryOf(hints: GenerateReport['hints']): string {
  const counts = new Map<string, number>();
  for (const { method } of hints) counts.set(method, (counts.get(method) ?? 0) + 1);
  const parts = Array.from(counts, ([method, count]) => `${count} ${method}()`);
  return `${hints.length} hints: ${parts.join(', ')}. --list-hints lists them.`;
}

function print(
  { files, hints, warnings, errors, outdated }: GenerateReport,
  { isDryRun, listsHints }: { isDryRun?: boolean; listsHints?: boolean },
  output: Output,
): void {
  const show = (path: string): string => relative(process.cwd(), path);
  const at = ({ file, line }: Place): string => `${show(file)}:${line}`;
  const said = ({ pointer, message }: GenerateReport['errors'][number]): string =>
    printable(pointer === undefined ? message : `${message} (${pointer})`);
  for (const { path, text } of files) {
    if (!outdated) output.log(isDryRun ? `// ${show(path)}\n${text}` : `wrote ${show(path)}`);
    else if (!outdated.includes(path)) output.log(`${show(path)} is up to date`);
  }
  if (listsHints || hints.length <= MAX_LISTED_HINTS) {
    for (const hint of hints) output.log(`${at(hint)}: hint: ${hint.field} got ${hint.method}()`);
  } else output.log(summaryOf(hints));
  for (const warning of warnings) output.error(`${at(warning)}: warning: ${said(warning)}`);
  for (const error of errors) output.error(`${at(error)}: error: ${said(error)}`);
  for (const path of outdated ?? []) {
    output.error(`${show(path)} is not up to date; run the same command without --check`);
  }
}
