import { Readable } from 'node:stream';
import type {
  GetObjectCommandInput,
  GetObjectCommandOutput,
  HeadObjectCommandOutput,
  S3Client,
  S3ServiceException,
} from '@aws-sdk/client-s3';
import { checkPath, LINK_SECONDS, type Files, type OpenFile, type StoredFile } from '../files.ts';
import {
  DeleteObjectCommand,
  GetObjectCommand,
  getSignedUrl,
  HeadObjectCommand,
  paginateListObjectsV2,
  PutObjectCommand,
  Upload,
} from './sdk.ts';

export class S3Files implements Files {
  readonly #client: S3Client;
  readonly #bucket: string;

  constructor(client: S3Client, bucket: string) {
    this.#client = client;
    this.#bucket = bucket;
  }

  async write(path: string, content: Uint8Array | AsyncIterable<Uint8Array>): Promise<void> {
    const Body = content instanceof Uint8Array ? content : Readable.from(content, { objectMode: false });
    await new Upload({ client: this.#client, params: { ...this.#object(path), Body } }).done();
  }

  async read(path: string, VersionId?: string): Promise<Buffer | undefined> {
    const bytes = await (await this.#open(path, { VersionId }))?.transformToByteArray();
    return bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  async stream(path: string): Promise<AsyncIterable<Uint8Array> | undefined> {
    return (await this.#open(path, {})) as Readable | undefined;
  }

  async open(path: string): Promise<OpenFile | undefined> {
    const head = await this.#head(path);
    if (!head) return undefined;
    return {
      size: head.ContentLength ?? 0,
      read: async (start, length) => {
        try {
          const body = await this.#open(path, { Range: `bytes=${start}-${start + length - 1}`, IfMatch: head.ETag });
          const bytes = await body?.transformToByteArray();
          return bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
        } catch (error) {
          // Another file is there, which may also be too short for the range.
          const status = (error as Partial<S3ServiceException>).$metadata?.httpStatusCode;
          if (status === 412 || status === 416) return undefined;
          throw error;
        }
      },
      close: async () => undefined,
    };
  }

  async size(path: string): Promise<number | undefined> {
    return (await this.#head(path))?.ContentLength;
  }

  async list(folder: string): Promise<string[]> {
    return (await this.describe(folder)).map(({ path }) => path);
  }

  async describe(folder: string, start = ''): Promise<StoredFile[]> {
    return this.#startingWith(`${checkPath(folder.slice(0, -1))}/${start}`);
  }

  async delete(path: string, VersionId?: string): Promise<void> {
    await this.#client.send(new DeleteObjectCommand({ ...this.#object(path), VersionId }));
  }

  /** Deleting a version by its id leaves no marker, so the one before it shows next. */
  async purge(path: string): Promise<void> {
    for (let head; (head = await this.#head(path));) await this.delete(path, head.VersionId);
  }

  async downloadLink(path: string, contentType?: string): Promise<string> {
    const request = new GetObjectCommand({
      ...this.#object(path),
      ResponseContentDisposition: 'attachment',
      ResponseContentType: contentType,
    });
    return getSignedUrl(this.#client, request, { expiresIn: LINK_SECONDS });
  }

  async uploadLink(path: string, bytes: number): Promise<string> {
    const request = new PutObjectCommand({ ...this.#object(path), ContentLength: bytes });
    return getSignedUrl(this.#client, request, { expiresIn: LINK_SECONDS });
  }

  #head(path: string): Promise<HeadObjectCommandOutput | undefined> {
    return this.#ifFound(path, () => this.#client.send(new HeadObjectCommand(this.#object(path))));
  }

  async #open(path: string, part: Partial<GetObjectCommandInput>): Promise<GetObjectCommandOutput['Body']> {
    const request = new GetObjectCommand({ ...this.#object(path), ...part });
    return (await this.#ifFound(path, () => this.#client.send(request)))?.Body;
  }

  async #ifFound<T>(path: string, request: () => Promise<T>): Promise<T | undefined> {
    try {
      return await request();
    } catch (error) {
      const { name, $metadata } = error as Partial<S3ServiceException>;
      if (name === 'NoSuchKey' || name === 'NoSuchVersion' || name === 'NotFound') return undefined;
      if ($metadata?.httpStatusCode !== 403) throw error;
    }
    // S3 may call a missing file forbidden, to a role that can list only its own folders. A listing tells the two apart.
    if (!(await this.#startingWith(path)).some((file) => file.path === path)) return undefined;
    // It has been written since, or it is forbidden indeed.
    return request();
  }

  async #startingWith(Prefix: string): Promise<StoredFile[]> {
    const found: StoredFile[] = [];
    const pages = paginateListObjectsV2({ client: this.#client }, { Bucket: this.#bucket, Prefix });
    for await (const { Contents = [] } of pages) {
      for (const { Key, Size = 0, LastModified } of Contents)
        found.push({ path: Key!, size: Size, modifiedAt: LastModified?.getTime() ?? 0 });
    }
    return found;
  }

  #object(path: string): { Bucket: string; Key: string } {
    return { Bucket: this.#bucket, Key: checkPath(path) };
  }
}
