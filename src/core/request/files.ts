import { type Check, type Definition, isRequired } from '../model/definition';
import type { Kind } from '../model/kind';
import { JSON_MODE } from '../model/mode';
import { isFile, listOf, membersOf, shapeOf, typesIn } from '../model/structure';
import type { UploadedFile } from '../values/upload';
import { placesOf } from './places';

const checksOf = ({ steps }: Definition, variant: string): Check<UploadedFile>[] =>
  steps.filter((step): step is Check<UploadedFile> => 'test' in step && step.variant === variant);

/** The most bytes that a `t.file()` takes. */
export const maxSizeOf = (file: Definition): number =>
  Math.min(...checksOf(file, 'bytes').map(({ highest }) => Number(highest)));

/** What a body that is one file may be. */
export interface FileBody {
  readonly maxSize: number;
  /** The media types that `mime` lists, perhaps with wildcards. */
  readonly types: readonly string[];
  allows(type: string): boolean;
}

/** Undefined unless the type takes nothing but a file. */
export function fileBodyOf(definition: Definition): FileBody | undefined {
  const files = placesOf(definition, JSON_MODE).map((place) => place.definition);
  if (!files.every(isFile)) return undefined;
  const mimes = files.map((file) => checksOf(file, 'mime'));
  const types = mimes.flatMap(
    (checks) => (checks.at(-1)?.params?.types as string[] | undefined) ?? '*/*',
  );
  return {
    maxSize: Math.max(...files.map(maxSizeOf)),
    types: [...new Set(types)],
    allows: (type) =>
      mimes.some((checks) => checks.every(({ test }) => test({ name: '', type, size: 0 }))),
  };
}

/** Whether every value of a type has a file, or a list of files, in it. */
export function needsFile(root: Definition): boolean {
  const needing = new Set<Kind>();
  const needs = (inner: Definition): boolean =>
    needing.has(inner.kind) && isRequired(inner) && !(inner.nullable ?? inner.fallbacks);
  function hasFile(type: Definition): boolean {
    const members = membersOf(type);
    if (members.length > 0) return members.every(needs);
    const fields = shapeOf(type)
      ?.layout(JSON_MODE)
      .fields.map((field) => field.definition);
    return isFile(type) || (fields ?? listOf(type)?.items ?? []).some(needs);
  }
  // It spreads from the files outwards. Types that refer to each other have too many paths to follow each.
  const types = typesIn(root).reverse();
  let known: number;
  do {
    known = needing.size;
    for (const type of types) if (hasFile(type)) needing.add(type.kind);
  } while (needing.size > known);
  return needing.has(root.kind);
}
