import { NO_MEMBER_FITS, NOT_AN_OBJECT } from '../issues/common';
import { DefinitionError } from '../issues/errors';
import { bare, definitionOf, definitionsOf, inputsOf, type Definition } from '../model/definition';
import type { Holds, InputValue, Schema, Value } from '../model/infer';
import { inputTypeOf, type InputType, type Kind } from '../model/kind';
import { JSON_MODE, type Mode } from '../model/mode';
import type { Reader } from '../model/run';
import { formOf, mayTransform, membersOf, shapeOf } from '../model/structure';
import { firstFit } from '../parse/attempt';
import { blankOf, fullReaderOf } from '../parse/readers';
import {
  findTags,
  otherTagSchema,
  soleMemberFinder,
  type TaggedMember,
  taggedReader,
} from '../shape/tagged';
import { Type } from './type';

const isEager = (type: Definition): boolean =>
  formOf(type) !== 'lazy' && membersOf(type).every(isEager);

const UNTAGGED = 'has otherwise, so each member needs a tag: a required literal under one key';

function unionKind(known: readonly Definition[], otherwise: Definition | undefined): Kind {
  const members = otherwise ? [...known, otherwise] : known;
  const memberByValue = new WeakMap<object, Definition>();

  function memberReader(member: Definition, mode: Mode): Reader {
    const read = fullReaderOf(member, mode);
    // An instance of a struct shows its maker by its class.
    if (shapeOf(member)?.struct && member.steps.length === 0 && !member.fallbacks) return read;
    return (input, run, depth) => {
      const value = read(input, run, depth);
      if (typeof value === 'object' && value !== null) memberByValue.set(value, member);
      return value;
    };
  }

  function readerAmong(candidates: readonly Definition[], type: InputType, mode: Mode): Reader {
    const readers = candidates.map((member) => memberReader(member, mode));
    const [only] = readers;
    if (only && readers.length === 1) return only;
    if (type !== 'object') return firstFit(readers);
    const tags = findTags(candidates, mode);
    return tags
      ? taggedReader(tags, readers, mode)
      : firstFit(readers, { meantBy: soleMemberFinder(candidates, mode) });
  }

  function knownTags(mode: Mode): TaggedMember[] {
    const tags = findTags(known, mode);
    // Only a lazy member gets here without one.
    if (!tags) throw new DefinitionError(`A union ${UNTAGGED}`);
    return tags;
  }

  return {
    structure: { form: 'union', members, otherwise, memberByValue },
    takes: (mode) =>
      otherwise ? ['object'] : [...new Set(members.flatMap((member) => inputsOf(member, mode)))],
    blank: {
      means(mode) {
        const blanks = members.map((member) => blankOf(member, mode));
        return blanks.includes('') ? '' : blanks.includes(null) ? null : undefined;
      },
    },
    reader(mode) {
      const byType = new Map<InputType, Reader>();
      for (const type of this.takes(mode)) {
        const candidates = members.filter((member) => inputsOf(member, mode).includes(type));
        byType.set(
          type,
          otherwise
            ? taggedReader(
                knownTags(mode),
                members.map((member) => memberReader(member, mode)),
                mode,
              )
            : readerAmong(candidates, type, mode),
        );
      }
      const mismatch = findTags(known, mode) ? NOT_AN_OBJECT : NO_MEMBER_FITS;
      return (input, run, depth) => {
        const read = byType.get(inputTypeOf(input));
        return read ? read(input, run, depth) : run.fail(mismatch);
      };
    },
    owns: (value) => members.some((member) => member.kind.owns(value) || mayTransform(member)),
    schema(describer, mode) {
      const anyOf = members.map((member) => describer.describe(member, mode));
      if (otherwise) {
        anyOf.push({ allOf: [anyOf.pop(), otherTagSchema(knownTags(mode), describer)] });
      }
      return { anyOf };
    },
    mistake:
      known.length === 0
        ? 'has no members'
        : otherwise && known.every(isEager) && !findTags(known, JSON_MODE)
          ? UNTAGGED
          : undefined,
  };
}

/** The first member that fits. Shapes with distinct literal tags are dispatched on the tag. */
export function union<S extends Schema>(members: readonly S[]): UnionType<S>;
/** A tagged union in which a known tag gets its member's verdict, and any other goes to `otherwise`. */
export function union<S extends Schema, Other extends Schema = never>(
  members: readonly S[],
  options: { readonly otherwise?: Other },
): UnionType<S | Other>;
export function union(members: unknown, options: { readonly otherwise?: unknown } = {}): Type {
  const { otherwise } = options;
  return new Type(
    bare(
      unionKind(
        definitionsOf(members),
        otherwise === undefined ? undefined : definitionOf(otherwise),
      ),
    ),
  );
}

type UnionType<S> = Type<Value<S>, InputValue<S>> & Holds<{ one: S }>;
