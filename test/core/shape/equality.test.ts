import { Struct, t } from 'structgate';

test('a value that two DTOs share is not looked into', () => {
  const shared = {
    get unread() {
      throw new Error('It was read');
    },
  };
  const Holder = Struct({ value: t.string().transform(() => shared) });
  expect(Holder.parse({ value: 'a' }).equals(Holder.parse({ value: 'a' }))).toBe(true);
});
