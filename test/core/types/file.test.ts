import { Struct, t } from 'structgate';
import { issuesOf } from '../../support/issues';

describe('file', () => {
  const png = { name: 'a.png', type: 'Image/PNG; x=1', buffer: Buffer.from('abc') };

  test('can be made from bytes in code, and hides them in toJSON', () => {
    const upload = Struct({ file: t.file().mime(['image/*']).maxSize(3) }).parse({ file: png });
    expect(upload.toJSON()).toEqual({ file: { name: 'a.png', type: png.type, size: 3 } });
  });

  test('checks size and type', () => {
    expect(issuesOf(t.file().maxSize(2), png)).toEqual(['too_big']);
    expect(issuesOf(t.file().mime(['image/jpeg', 'text/*']), png)).toEqual(['format']);
  });

  test('cannot be spelled in JSON', () => {
    expect(issuesOf(t.file(), JSON.parse(JSON.stringify({ ...png, size: 3, path: '/a' })))).toEqual(
      ['type'],
    );
  });
});
