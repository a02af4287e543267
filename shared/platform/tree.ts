import type { Instant } from './time/instant.ts';

export interface TreeEntry {
  readonly name: string;
  /** Absent for a directory. */
  readonly file?: TreeFile;
}

export type TreeFile = StoredTreeFile | (Omit<StoredTreeFile, 'path'> & { readonly content: Buffer });

export interface StoredTreeFile {
  /** Where the file store keeps it. A small file that is made on request has its `content` instead. */
  readonly path: string;
  readonly size: number;
  readonly modifiedAt: Instant;
  /** Its work has been accepted, so it can be neither renamed nor removed. */
  readonly isTaken?: true;
}

/** The names from a tree's top, which is `[]`. They are a user's text, and none is empty, `.` or `..`. */
export type Place = readonly string[];

/** Clients upload under such a name, and rename the file when it is whole. */
export const isTemporary = (name: string): boolean => /\.(part|partial|filepart|tmp|temp)$/i.test(name);

/** The directories and files that one party may reach. What is another's looks like nothing. Refusals are `Problem`s. */
export interface Tree {
  /** Undefined if there is no such directory. */
  list(directory: Place): Promise<TreeEntry[] | undefined>;
  /** Undefined if there is no such file. */
  find(place: Place): Promise<TreeFile | undefined>;
  /** How many bytes a file put here may have. Throws if none may be put here. */
  roomAt(place: Place): Promise<number>;
  /** Resolves once the file is durable, and any work that it calls for is due. */
  put(place: Place, content: Buffer): Promise<void>;
  remove(place: Place): Promise<void>;
}
