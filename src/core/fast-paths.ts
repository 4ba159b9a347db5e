import { unrolledDecoder } from './scan/unroll-decode';
import { shapeEquality } from './shape/equality';
import { unrolledItems } from './shape/unroll-items';
import { unrolledReader } from './shape/unroll-read';
import { isoString } from './text/iso-string';
import { unrolledDataWriter } from './write/unroll-data';
import { unrolledJsonWriter } from './write/unroll-json';

const all = {
  isoString,
  shapeEquality,
  unrolledDataWriter,
  unrolledDecoder,
  unrolledItems,
  unrolledJsonWriter,
  unrolledReader,
};

/** All that only adds speed. A code generator gives undefined where it cannot help. */
export const fastPaths: typeof all | undefined = all;
