/** Makes a function that builds its result once for each subject. */
export function cached<Subject extends object, Result>(
  build: (subject: Subject) => Result,
): (subject: Subject) => Result {
  const results = new WeakMap<Subject, Result>();
  return (subject) => {
    let result = results.get(subject);
    if (result === undefined) results.set(subject, (result = build(subject)));
    return result;
  };
}

/** Makes a function that builds its result at its first call. */
export function once<Result>(build: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= build());
}
