import { REQUIRED, wrongType } from '../issues/common';
import { type Definition, inputsOf, isRequired, ownMode } from '../model/definition';
import type { Describer, JsonSchema } from '../model/kind';
import { withMessages } from '../model/messages';
import type { Mode } from '../model/mode';
import { FAIL, type Reader, Run } from '../model/run';
import type { Field, Layout } from '../model/shape';
import { formOf, membersOf, scalarOf, shapeOf, shapesOf } from '../model/structure';
import { countsAsMissing, fullReaderOf } from '../parse/readers';
import { unwrap } from '../text/markers';
import { once } from '../values/cache';
import { getOwn, isArray, type Dictionary } from '../values/objects';

/** The field that tells a member of a union from the others. */
export interface TaggedMember {
  readonly layout: Layout;
  readonly tag: Field;
}

export const isTag = ({ definition }: Field): boolean =>
  scalarOf(definition)?.tags !== undefined &&
  isRequired(definition) &&
  !(definition.nullable ?? definition.coerce ?? definition.fallbacks);

/** The tags of the members, if each has a required one under the same wire name, and all differ. */
export function findTags(members: readonly Definition[], mode: Mode): TaggedMember[] | undefined {
  const layouts = members.map((member) => {
    const [shape, ...others] = shapesOf(member);
    return others.length === 0 && !member.coerce && isOneShape(member)
      ? shape?.layout(mode)
      : undefined;
  });
  for (const { wireName } of layouts[0]?.fields.filter(isTag) ?? []) {
    const tagged = layouts.flatMap((layout) => {
      const tag = layout?.fields.find((field) => field.wireName === wireName && isTag(field));
      return layout && tag ? [{ layout, tag }] : [];
    });
    const values = tagValues(tagged);
    if (tagged.length === members.length && new Set(values).size === values.length) return tagged;
  }
  return undefined;
}

function isOneShape(definition: Definition): boolean {
  const members = membersOf(definition);
  return members.length > 0 ? members.every(isOneShape) : formOf(definition) === 'shape';
}

/** Reads an object as the member that its tag names, so the issues are that member's own. One more reader takes any other tag. */
export function taggedReader(
  tagged: readonly TaggedMember[],
  readers: readonly Reader[],
  mode: Mode,
): Reader {
  const values = tagValues(tagged);
  const { wireName, definition } = (tagged[0] as TaggedMember).tag;
  const messages = tagged.map(({ tag }) => tag.definition.messages).find(Boolean);
  const wrongTag = withMessages(
    { code: 'enum', params: { values: Object.freeze(values) } },
    messages,
  );
  const routes = tagged.map(({ layout, tag }, index) => ({
    read: readers[index] as Reader,
    findKey: keyFinder(layout, tag),
    matches: tagMatcher(tag, mode),
  }));

  return (input, run, depth) => {
    const object = input as Dictionary;
    let sentKey: string | undefined;
    for (const { read, findKey, matches } of routes) {
      const key = findKey(object);
      if (key !== undefined && matches(unwrap(object[key]))) return read(input, run, depth);
      sentKey ??= key;
    }
    const sent = sentKey === undefined ? undefined : object[sentKey];
    if (
      sentKey === undefined ||
      (mode.isText && sent === '') ||
      countsAsMissing(sent, definition)
    ) {
      return run.failAt(wireName, withMessages(REQUIRED, messages));
    }
    const otherwise = readers[routes.length];
    if (otherwise) return otherwise(input, run, depth);
    return run.failAt(
      sentKey,
      mode.isText && isArray(sent) ? wrongType('enum', 'repeated') : wrongTag,
    );
  };
}

/** Makes the test of whether a literal or an enum field of a member contradicts an object, or is missing. */
function exclusionTest(member: Definition, mode: Mode): (input: Dictionary) => boolean {
  const own = ownMode(member, mode);
  const inner = membersOf(member).filter((each) => inputsOf(each, own).includes('object'));
  if (inner.length > 0) {
    const tests = inner.map((each) => exclusionTest(each, own));
    return (input) => tests.every((test) => test(input));
  }
  const layout = shapeOf(member)?.layout(own);
  const choices = (layout?.fields ?? []).flatMap((field) => {
    const { definition } = field;
    if (!layout || scalarOf(definition)?.mismatch.code !== 'enum' || definition.fallbacks) {
      return [];
    }
    // None of the user's code runs a second time.
    const plain = {
      ...definition,
      steps: [],
      default: undefined,
      optional: !isRequired(definition),
    };
    return { findKey: keyFinder(layout, field), read: fullReaderOf(plain, layout.mode) };
  });
  return (input) =>
    choices.some(({ findKey, read }) => {
      const key = findKey(input);
      return read(key === undefined ? undefined : input[key], new Run(), 0) === FAIL;
    });
}

/** For members with no common tag: makes the function that gives the only one which an object does not rule out. */
export function soleMemberFinder(
  members: readonly Definition[],
  mode: Mode,
): (input: unknown) => number | undefined {
  const tests = once(() => members.map((member) => exclusionTest(member, mode)));
  return (input) => {
    const left = tests().flatMap((isRuledOut, index) =>
      isRuledOut(input as Dictionary) ? [] : index,
    );
    return left.length === 1 ? left[0] : undefined;
  };
}

/** The JSON Schema of an object whose tag is none of these. */
export function otherTagSchema(
  tagged: readonly TaggedMember[],
  { isInput }: Describer,
): JsonSchema {
  const { wireName, outputName } = (tagged[0] as TaggedMember).tag;
  const name = isInput ? wireName : outputName;
  return {
    type: 'object',
    properties: { [name]: { not: { enum: tagValues(tagged) } } },
    ...(isInput && { required: [name] }),
  };
}

const tagValues = (tagged: readonly TaggedMember[]): unknown[] =>
  tagged.flatMap(({ tag }) => scalarOf(tag.definition)?.tags);

function keyFinder(layout: Layout, tag: Field): (input: Dictionary) => string | undefined {
  const position = layout.fields.indexOf(tag);
  return layout.ignoresCase
    ? (input) => Object.keys(input).find((key) => layout.indexOf(key) === position)
    : (input) => tag.names.find((name) => getOwn(input, name) !== undefined);
}

export function tagMatcher({ definition }: Field, { isText }: Mode): (sent: unknown) => boolean {
  const scalar = scalarOf(definition);
  return (sent) =>
    (isText && typeof sent === 'string' ? scalar?.fromText(sent) : scalar?.convert?.(sent)) !==
    undefined;
}
