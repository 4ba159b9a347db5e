import { explainBrokenJson } from '../json/causes';
import { finishDecoded, readPlainly } from '../json/document';
import { takesDigits } from '../json/input';
import { EmbeddedJson } from '../model/embedded';
import { Mode } from '../model/mode';
import { formOf, isFile, listOf } from '../model/structure';
import type { Pair } from '../text/urlencoded';
import { isArray } from '../values/objects';
import { detached } from '../values/strings';
import { maxSizeOf } from './files';
import type { JsonOptions, TextOptions } from './inputs';
import { keySplitter } from './keys';
import { isOpen, placesOf, placesUnder, type Place } from './places';
import { RejectionError } from './problem';
import type { GuardedSource } from './sources';

/** What a struct takes under a key of a multipart body. */
export class PartSlot {
  readonly isDeclared: boolean;
  readonly wantsFile: boolean;
  readonly wantsText: boolean;
  /** The most bytes that a file may have here. Undefined where none is taken. */
  readonly maxFileSize: number | undefined;
  /** The places for the key, and for the items there: a list takes a key that stands once or repeated. */
  private readonly places: readonly Place[];
  private readonly isList: boolean;

  constructor(
    readonly key: string,
    guarded: GuardedSource,
    options: TextOptions,
  ) {
    const own = keySplitter(
      guarded,
      options,
    )(key).reduce(placesUnder, placesOf(guarded.definition, Mode.of('text')));
    const lists = own.filter(({ definition }) => listOf(definition));
    this.isList = lists.length > 0 && lists.length === own.length;
    this.places = [...own, ...placesUnder(lists, '0')];
    this.isDeclared = this.places.length > 0;
    this.wantsFile = this.places.some(({ definition }) => isFile(definition));
    this.wantsText = this.places.some(
      ({ definition }) => !isFile(definition) && !listOf(definition),
    );
    const sizes = this.places.flatMap((place) =>
      isOpen(place) ? Infinity : isFile(place.definition) ? maxSizeOf(place.definition) : [],
    );
    this.maxFileSize = sizes.length > 0 ? Math.max(...sizes) : undefined;
  }

  /** The pair for a part that is JSON. */
  jsonPair(text: string, options: JsonOptions): Pair {
    const { key } = this;
    // t.json reads the text itself.
    if (!this.isDeclared || this.places.some(({ definition }) => formOf(definition) === 'json')) {
      return [key, text];
    }
    const keepsDigits = this.places.some(({ definition }) => takesDigits(definition));
    const decoded = readPlainly(
      text,
      keepsDigits,
      options.duplicateKeys === 'refuse' ? options : undefined,
    );
    if (!decoded) {
      throw new RejectionError(
        400,
        `A part of the body is not valid JSON ${String(explainBrokenJson(text))}.`,
      );
    }
    const part = new EmbeddedJson(
      decoded.origin ? decoded.origin.root : decoded.value,
      (read, run, depth) =>
        decoded.repeats ? finishDecoded(decoded, read, run) : read(decoded.value, run, depth),
    );
    // For a list, a part is all of it, or else one item.
    return [this.isList && !isArray(decoded.value) ? `${key}[]` : key, part];
  }
}

const slotsByGuard = new WeakMap<GuardedSource, Map<string, PartSlot>>();

/** The keys are the client's, so only a few short ones are remembered. */
export function partSlotOf(key: string, guarded: GuardedSource, options: TextOptions): PartSlot {
  const slots = slotsByGuard.get(guarded) ?? new Map<string, PartSlot>();
  const slot = slots.get(key) ?? new PartSlot(detached(key), guarded, options);
  if (slots.size < 100 && key.length < 100) slotsByGuard.set(guarded, slots.set(slot.key, slot));
  return slot;
}
