import { inputsOf, type Definition } from '../model/definition';
import { JSON_MODE } from '../model/mode';
import type { Field, Shape } from '../model/shape';
import { mayTransform, outputTypeOf, scalarOf, shapesOf, type Union } from '../model/structure';
import { cached } from '../values/cache';
import { isRecord } from '../values/objects';
import { findTags, isTag } from './tagged';

// In what is written, a tag is an output value under its property name.

/** The tags that a row has as they are declared. */
export const plainTagsOf = cached((shape: Shape): readonly Field[] =>
  shape
    .layout(JSON_MODE)
    .fields.filter(
      (field) => isTag(field) && !field.definition.secret && !mayTransform(field.definition),
    ),
);

interface RowTags {
  readonly byMember: ReadonlyMap<Definition, Field>;
  /** Whether every object that the union takes is told by its tag. */
  readonly isTagged: boolean;
}

const rowTagsOf = cached(({ members, otherwise }: Union): RowTags => {
  const known = members.filter(
    (member) =>
      member !== otherwise && inputsOf(outputTypeOf(member), JSON_MODE).includes('object'),
  );
  const shaped = known.filter((member) => shapesOf(outputTypeOf(member)).length === 1);
  const tagged = findTags(shaped.map(outputTypeOf), JSON_MODE);
  const byMember = new Map<Definition, Field>();
  shaped.forEach((member, index) => {
    const tags = plainTagsOf(shapesOf(outputTypeOf(member))[0] as Shape);
    const shared = tags.find(({ key }) => key === tagged?.[index]?.tag.key);
    // In a shape that stands alone, an enum such as a role is seldom meant as its tag.
    const literal = tags.find(({ definition }) => scalarOf(definition)?.tags?.length === 1);
    const tag = tagged && shaped.length > 1 ? shared : (literal ?? (otherwise && shared));
    if (tag) byMember.set(member, tag);
  });
  const isTagged = otherwise !== undefined || (tagged?.length === known.length && known.length > 1);
  return { byMember, isTagged };
});

const isTagValue = (value: unknown, { definition }: Field): boolean =>
  scalarOf(definition)?.convert?.(value) !== undefined;

/** The member of a tagged union that a row's tag names: as it is, or else as `convert` would write it. */
export function memberByTag(
  union: Union,
  row: unknown,
  convert: (value: unknown, type: Definition) => unknown,
): Definition | undefined {
  const { byMember, isTagged } = rowTagsOf(union);
  if (!isTagged || !isRecord(row)) return undefined;
  for (const [member, tag] of byMember) if (isTagValue(row[tag.key], tag)) return member;
  for (const [member, tag] of byMember) {
    if (isTagValue(convert(row[tag.key], tag.definition), tag)) return member;
  }
  return undefined;
}

/** Whether a row's tag rules a member out. A missing tag does not, nor one that may be the member's in another form. */
export function hasOtherTag(union: Union, member: Definition, row: unknown): boolean {
  const tag = rowTagsOf(union).byMember.get(member);
  const value = tag && isRecord(row) ? row[tag.key] : undefined;
  if (!tag || value === undefined || typeof value === 'object') return false;
  const texts = typeof value === 'boolean' ? [value, Number(value)] : [value as string];
  return texts.every((text) => scalarOf(tag.definition)?.fromText(String(text)) === undefined);
}
