import type { Instant } from './time/instant.ts';

export interface StoredFile {
  readonly path: string;
  readonly size: number;
  /** On real time. */
  readonly modifiedAt: Instant;
}

/** A file as one write left it. Another write to its path has another version. */
export interface Arrival {
  readonly path: string;
  readonly size: number;
  readonly version: string;
}

/** One version of a file, to be read in any order. */
export interface OpenFile {
  readonly size: number;
  /** Bytes that lie within the file. Undefined if this version is gone: it never gives another's. */
  read(start: number, length: number): Promise<Buffer | undefined>;
  close(): Promise<void>;
}

/** The file store port. A path has `/` between its segments. A reader sees a whole file or none. */
export interface Files {
  /** Resolves once the file is durable. A stream that fails leaves the path as it was. */
  write(path: string, content: Uint8Array | AsyncIterable<Uint8Array>): Promise<void>;
  /** @param version an arrival's, for the function that was told of it */
  read(path: string, version?: string): Promise<Buffer | undefined>;
  stream(path: string): Promise<AsyncIterable<Uint8Array> | undefined>;
  open(path: string): Promise<OpenFile | undefined>;
  size(path: string): Promise<number | undefined>;
  /** The paths of all files below a folder, which ends in `/`, in order. */
  list(folder: string): Promise<string[]>;
  /** As `list`, with each file's size and time. @param start what the rest of each path must begin with */
  describe(folder: string, start?: string): Promise<StoredFile[]>;
  /** @param version deletes only that arrival, and not a file that has replaced it */
  delete(path: string, version?: string): Promise<void>;
  /** Deletes a file that holds secrets, with the earlier versions that a bucket would keep. */
  purge(path: string): Promise<void>;
  /**
   * A link that fetches the file with no other credential. It may be relative to the API's address.
   * @param contentType only for a file that the hub wrote itself
   */
  downloadLink(path: string, contentType?: string): Promise<string>;
  /** A link that takes a PUT of exactly `bytes` bytes. */
  uploadLink(path: string, bytes: number): Promise<string>;
}

export const LINK_SECONDS = 15 * 60;

/** One segment of a path. None starts with a dot. */
export const isStoredName = (name: string): boolean => /^[\w-][\w.-]{0,199}$/.test(name);

/** Allows only names that mean the same on S3 and on a disk, and that cannot leave the store. */
export function checkPath(path: string): string {
  if (!path.split('/').every(isStoredName)) {
    throw new Error(`${JSON.stringify(path)} is not a path in the file store.`);
  }
  return path;
}
