import { encode, Struct, t } from 'structgate';

const Stamp = Struct({ at: t.datetime() });

test.each([
  '0000-01-01T00:00:00.000Z',
  '0000-02-29T23:59:59.999Z',
  '1900-02-28T12:00:00.010Z',
  '1900-03-01T00:00:00.001Z',
  '1969-12-31T23:59:59.999Z',
  '2000-02-29T01:02:03.456Z',
  '2024-12-31T00:00:00.000Z',
  '9999-12-31T23:59:59.999Z',
])('%s is written as it was read', (at) => {
  const text = JSON.stringify({ at });
  expect([encode(Stamp, { at: new Date(at) }), JSON.stringify(Stamp.parse({ at }))]).toEqual([
    text,
    text,
  ]);
});
