import { constants } from 'node:fs';
import type { Attributes, FileEntry } from 'ssh2';
import type { TreeEntry, TreeFile } from '../../shared/platform/tree.ts';

export type FileFacts = Pick<TreeFile, 'size' | 'modifiedAt'>;

const HALF_YEAR_MS = 182 * 24 * 3600 * 1000;

/** Of a file, or with none of a directory. Clients give their copies these modes, so they let the owner write. */
export function attributesOf(file?: FileFacts): Attributes {
  const time = Math.floor((file?.modifiedAt ?? Date.now()) / 1000);
  const mode = file ? constants.S_IFREG | 0o644 : constants.S_IFDIR | 0o755;
  return { mode, uid: 0, gid: 0, size: file?.size ?? 0, atime: time, mtime: time };
}

/** With the line of `ls -l`, in UTC, which some clients show and some parse. */
export function listed({ name, file }: TreeEntry): FileEntry {
  const attrs = attributesOf(file);
  const modifiedAt = attrs.mtime * 1000;
  const [, day, month, year, time] = new Date(modifiedAt).toUTCString().split(' ');
  const date = `${month} ${day} ${Date.now() - modifiedAt < HALF_YEAR_MS ? time!.slice(0, 5) : ` ${year}`}`;
  const mode = file ? '-rw-r--r--' : 'drwxr-xr-x';
  return {
    filename: name,
    longname: `${mode} 1 portico portico ${String(attrs.size).padStart(12)} ${date} ${name}`,
    attrs,
  };
}
