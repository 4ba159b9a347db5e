import type { Node } from '../document/node';
import { requiredOf, valuesOf } from './keywords';
import type { Merger } from './merge';

/**
 * For each member of a choice, a schema that narrows its tag to the values of the `discriminator`.
 * Undefined where the members tell themselves apart, by tags or by required keys.
 */
export function tagsOf(list: Node, schemas: readonly Node[], merger: Merger): Node[] | undefined {
  const discriminator = list.parent?.object('discriminator');
  const key = discriminator?.text('propertyName');
  if (!discriminator || key === undefined) return undefined;

  const members = list.children.map((member) => {
    const own = [...schemas, ...merger.mergeOne(member).schemas];
    const properties = own.flatMap((schema) => schema.object('properties')?.children ?? []);
    const tags = properties.filter((each) => each.key === key && each.value !== null);
    const values = merger
      .merge(tags)
      .schemas.map(valuesOf)
      .filter((each) => each !== undefined);
    return {
      target: merger.files.targetOf(member),
      keys: new Set(properties.map((each) => each.key)),
      required: own.flatMap(requiredOf),
      takes: (value: unknown): boolean => values.every((each) => each.includes(value)),
      values: values[0],
    };
  });
  const overlaps = members.some((one) =>
    members.some(
      (other) =>
        one !== other &&
        (one.values?.some((value) => one.takes(value) && other.takes(value)) ?? true) &&
        one.required.every((name) => other.keys.has(name)),
    ),
  );
  if (!overlaps) return undefined;

  const mapping = (discriminator.object('mapping')?.children ?? []).map((entry) => {
    const name = String(entry.value);
    const reference = /[#/]|\.(?:json|ya?ml)$/.test(name) ? name : `#/components/schemas/${name}`;
    try {
      return { value: entry.key, target: merger.files.find(reference, entry) };
    } catch {
      // Bundlers leave the names of files here. Such a member has no known tag.
      return { value: entry.key, target: undefined };
    }
  });
  if (mapping.some(({ target }) => !target)) return undefined;
  const tags = members.map(({ target, takes }) => {
    const mapped = mapping
      .filter((entry) => target && entry.target === target)
      .map(({ value }) => value);
    return (mapped.length > 0 || !target?.parent ? mapped : [target.key]).filter(takes);
  });
  if (tags.some((values) => values.length === 0)) return undefined;
  return tags.map((values) =>
    discriminator.standIn({ properties: { [key]: { enum: values } }, required: [key] }),
  );
}
