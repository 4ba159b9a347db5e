import { fastPaths } from '../fast-paths';
import { readPlainly, type Decoded, type DecodeLimits } from '../json/document';
import { jsonOrigin, takesDigits } from '../json/input';
import type { Definition } from '../model/definition';
import { cachedByMode, type Mode } from '../model/mode';
import { Run } from '../model/run';
import { formOf, shapeOf, typesIn } from '../model/structure';
import { callsUser } from '../parse/verify';
import { Scanner, skipSpace } from '../scan/scanner';
import type { Decoder } from '../scan/unroll-decode';

// None of the user's code runs while these are in use, so one of each serves all calls.
const scanner = new Scanner();
const trial = new Run();

/** A constructor may be the user's code too, and a set may have a `unique(by)` inside. */
const mayCallUser = (type: Definition): boolean =>
  callsUser(type) ||
  shapeOf(type)?.struct?.hasNoConstructorCode === false ||
  formOf(type) === 'set';

/** Reads JSON text for one type, up to where the user's code would have to run. */
export class TextReader {
  private readonly keepsDigits: boolean;
  private readonly toDto: Decoder | undefined;
  private toInput: Decoder | undefined = undefined;

  constructor(
    private readonly definition: Definition,
    private readonly mode: Mode,
  ) {
    this.keepsDigits = takesDigits(definition);
    if (mode.isText) return;
    if (typesIn(definition).some(mayCallUser)) {
      this.toInput = fastPaths?.unrolledDecoder(definition, mode, 'input');
    } else this.toDto = fastPaths?.unrolledDecoder(definition, mode, 'dto');
  }

  /** Gives undefined for broken JSON. `utf8` is the same text, if the caller has it. */
  read(
    text: string,
    utf8: Uint8Array | undefined,
    limits: DecodeLimits,
    rejectsRepeats: boolean,
  ): Decoded | undefined {
    let decoded: Decoded | undefined;
    if (this.toDto ?? this.toInput) {
      scanner.load(text, utf8);
      scanner.maySkip = !rejectsRepeats;
      decoded = this.scan(text, limits.maxDepth);
      scanner.unload();
    }
    return decoded ?? readPlainly(text, this.keepsDigits, rejectsRepeats ? limits : undefined);
  }

  private scan(text: string, maxDepth: number): Decoded | undefined {
    trial.maxDepth = maxDepth;
    if (this.toDto) {
      const value = scanAll(this.toDto);
      if (value !== undefined) return { value, isFinished: true };
      if (trial.issueCount === 0) return undefined;
      // A value is invalid. The reader will report all that is, in its order.
      trial.reset();
      trial.maxDepth = maxDepth;
      this.toInput ??= fastPaths?.unrolledDecoder(this.definition, this.mode, 'input');
    }
    const value = this.toInput && scanAll(this.toInput);
    return value === undefined ? undefined : { value, origin: jsonOrigin(text, value) };
  }
}

function scanAll(decode: Decoder): unknown {
  scanner.shift = 0;
  trial.addedDigits = 0;
  const value = decode(scanner, skipSpace(scanner.bytes, 0), trial, 0);
  return value !== undefined && skipSpace(scanner.bytes, scanner.at) === scanner.length
    ? value
    : undefined;
}

export const textReaderOf = cachedByMode(
  (definition: Definition, mode) => new TextReader(definition, mode),
);
