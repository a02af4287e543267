import { randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import type { Home } from '../support/home.ts';
import { usePlatform } from './open-platform.ts';

const MB = 1024 * 1024;

async function* streamOf(bytes: Buffer, failure?: Error) {
  for (let at = 0; at < bytes.length; at += MB) yield bytes.subarray(at, at + MB);
  if (failure) throw failure;
}

// Past 5 MB, S3 takes a file in parts.
const SIZES = [0, 1000, 11 * MB];

export function filesContract(home: Home) {
  describe('the file store', () => {
    const platform = usePlatform(home);

    describe.each([
      ['bytes', (bytes: Buffer) => bytes],
      ['a stream', streamOf],
    ])('given %s', (_, contentOf) => {
      it.each(SIZES)('replaces a file with one of %i bytes', async (size) => {
        const { files } = platform();
        const bytes = randomBytes(size);
        await files.write('test/replaced.bin', Buffer.from('old'));

        await files.write('test/replaced.bin', contentOf(bytes));

        expect(await files.size('test/replaced.bin')).toBe(size);
        expect(bytes.equals(await files.read('test/replaced.bin'))).toBe(true);
        expect(bytes.equals(await buffer(await files.stream('test/replaced.bin')))).toBe(true);
      });
    });

    it.each(SIZES)('leaves a path as it was when a stream fails after %i bytes', async (size) => {
      const { files } = platform();
      await files.write('failed/old', Buffer.from('old'));

      for (const path of ['failed/old', 'failed/new']) {
        await expect(files.write(path, streamOf(Buffer.alloc(size), new Error('Cut off')))).rejects.toThrow('Cut off');
      }

      expect(String(await files.read('failed/old'))).toBe('old');
      expect(await files.list('failed/')).toEqual(['failed/old']);
    });

    it('lists all that is below a folder, in order, and nothing beside it', async () => {
      const { files } = platform();
      const below = ['list/a/B', 'list/a/a-b', 'list/a/a/deep/x', 'list/a/a0', 'list/a/b.txt'];
      for (const path of ['list/ab/x', 'list/a.txt', ...below.toReversed()]) await files.write(path, Buffer.from('x'));

      expect(await files.list('list/a/')).toEqual(below);
      expect(await files.list('list/none/')).toEqual([]);
      expect(await files.list('list/a.txt/')).toEqual([]);
    });

    it('describes the files below a folder, or those whose names start alike, with their sizes and times', async () => {
      const { files } = platform();
      const before = Date.now();
      const sizes = { 'described/a.txt': 3, 'described/ab.txt': 0, 'described/deep/c': 1000 };
      for (const [path, size] of Object.entries(sizes)) await files.write(path, Buffer.alloc(size));

      const described = await files.describe('described/');

      expect(described.map(({ path, size }) => [path, size])).toEqual(Object.entries(sizes));
      // S3 keeps whole seconds.
      for (const { modifiedAt } of described)
        expect(modifiedAt).toSatisfy((at) => at > before - 2000 && at <= Date.now());
      expect(await files.describe('described/', 'a')).toEqual(described.slice(0, 2));
      expect(await files.describe('undescribed/')).toEqual([]);
    });

    it.each([
      ['replaced by one as long', (files) => files.write('test/open', Buffer.from('ABCDEFGHIJ'))],
      ['replaced by a shorter one', (files) => files.write('test/open', Buffer.from('A'))],
      ['deleted', (files) => files.delete('test/open')],
    ])('reads an open file in any order, and gives no other bytes once it is %s', async (_, change) => {
      const { files } = platform();
      await files.write('test/open', Buffer.from('0123456789'));
      const file = await files.open('test/open');
      expect([file.size, String(await file.read(7, 3)), String(await file.read(0, 2))]).toEqual([10, '789', '01']);

      await change(files);

      expect((await file.read(4, 2))?.toString()).toBe(home.name === 'aws' ? undefined : '45');
      await file.close();
    });

    it.each([
      ['was never written', 'missing/never'],
      ['was deleted', 'missing/deleted'],
      ['is a folder', 'missing/folder'],
      ['lies below a file', 'missing/folder/file/below'],
    ])('has no file at a path that %s, and deleting it does nothing', async (_, path) => {
      const { files } = platform();
      await files.write('missing/folder/file', Buffer.from('x'));
      await files.write('missing/deleted', Buffer.from('x'));
      await files.delete('missing/deleted');

      expect(await files.read(path)).toBeUndefined();
      expect(await files.stream(path)).toBeUndefined();
      expect(await files.open(path)).toBeUndefined();
      expect(await files.size(path)).toBeUndefined();
      await files.delete(path);
      expect(await files.list('missing/')).toEqual(['missing/folder/file']);
    });

    it('purges a file that was written twice, and no other', async () => {
      const { files } = platform();
      for (const path of ['purged/a', 'purged/a', 'purged/ab']) await files.write(path, Buffer.from('x'));

      for (const path of ['purged/a', 'purged/never']) await files.purge(path);

      expect(await files.list('purged/')).toEqual(['purged/ab']);
    });

    it.each(['', '/a', 'a/', 'a//b', '../a', 'a/../b', 'a/.hidden', 'a\\b', 'a b', 'ñ', 'x'.repeat(201)])(
      'refuses the path %j in every call',
      async (path) => {
        const { files } = platform();
        const calls = [
          ...['read', 'stream', 'open', 'size', 'delete', 'purge', 'downloadLink'].map(
            (name) => () => files[name](path),
          ),
          () => files.write(path, Buffer.from('x')),
          () => files.uploadLink(path, 1),
          () => files.list(`${path}/`),
        ];
        for (const call of calls) await expect(call()).rejects.toThrow('is not a path in the file store');
      },
    );
  });
}
