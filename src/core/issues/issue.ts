/** What kind of fault an issue reports. */
export type IssueCode =
  | 'required'
  | 'type'
  | 'unknown_key'
  | 'conflict'
  | 'too_small'
  | 'too_big'
  | 'format'
  | 'pattern'
  | 'enum'
  | 'multiple_of'
  | 'duplicate'
  | 'union'
  | 'too_deep'
  | 'custom';

export type PathKey = string | number;

export type Params = Readonly<Record<string, unknown>>;

/** One thing that is wrong with an input. It never holds the input's value. */
export interface Issue {
  /** The keys and indexes that lead to the value, as the client spelled them. */
  readonly path: readonly PathKey[];
  readonly code: IssueCode;
  readonly message: string;
  /** The facts of the failed check, such as `{ min: 1 }`. */
  readonly params?: Params;
}

/** An issue before it has a place and a language. */
export interface Fault {
  readonly code: IssueCode;
  readonly params?: Params;
  /** Which of the code's phrases fits. */
  readonly variant?: string;
  /** Facts for the message alone, worked out only if the fault is reported. */
  readonly hints?: () => Params;
  /** The user's own message, which beats every catalogue. */
  readonly message?: string;
}
