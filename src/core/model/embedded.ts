import { Verbatim } from '../text/markers';
import type { Reader, Run } from './run';

/** JSON that stands among text, as a part of a multipart body does. It is read by JSON's rules. */
export class EmbeddedJson extends Verbatim {
  constructor(
    value: unknown,
    /** Calls a reader with the data, which may have more digits than `value`. */
    readonly readBy: (read: Reader, run: Run, depth: number) => unknown,
  ) {
    super(value);
  }
}
