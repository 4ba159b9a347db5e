import { t } from 'structgate';
import { messagesOf, TEXT } from '../../support/issues';

describe("a browser's inputs", () => {
  const takes = (type, text) => type.safeParse(text, TEXT).ok;

  test('localTime', () => {
    const texts = [
      '00:00',
      '23:59:59',
      '09:30:15.250',
      '24:00',
      '9:30',
      '09:60',
      '09:30Z',
      '09:30:60',
      '09:30.5',
    ];
    expect(texts.filter((text) => takes(t.string().localTime(), text))).toEqual(texts.slice(0, 3));
    expect(messagesOf(t.string().localTime(), 'x')).toEqual([
      'must be a real time, written as HH:mm',
    ]);
  });

  test('email({ unicode: true }) takes any script, and nothing that cannot be seen', () => {
    const good = ['jörg@bäcker.example', '用户@例子.广告', 'अजय@डाटा.भारत', 'a@b.de'];
    const unseen = [
      '\u200b',
      '\u202e',
      '\u3164',
      '\ufe0f',
      '\u00ad',
      '\n',
      '\u0085',
      '\u00a0',
      '🙂',
      '\ud800',
    ].map((unit) => `a${unit}b@c.de`);
    const bad = [...unseen, '\u0301a@b.de', 'a@-ä.de', 'ä@b', 'a＠b.de', `${'ä'.repeat(65)}@b.de`];
    expect(
      [...good, ...bad].filter((text) => takes(t.string().email({ unicode: true }), text)),
    ).toEqual(good);
    expect(takes(t.string().email({ unicode: false }), good[0])).toBe(false);
  });

  test('normalizeNewlines and nfc are steps', () => {
    expect(t.string().normalizeNewlines().max(5).parse('a\r\nb\rc')).toBe('a\nb\nc');
    expect(t.string().nfc().max(3).parse('Zoe\u0308')).toBe('Zo\u00eb');
  });
});
