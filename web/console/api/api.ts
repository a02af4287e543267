import { createClient } from '../../../client/client.ts';
import { ApiError } from './api-error.ts';
import { putFile, saveBlob } from './files.ts';
import type { Answer, Input, Method, PathOf } from './routes.ts';

export type { Answer, Body } from './routes.ts';

type Call<M extends Method> = <P extends PathOf<M>>(path: P, input?: Input<M, P>) => Promise<Answer<M, P>>;

export interface LooseInput {
  readonly path?: object;
  readonly query?: object;
  /** JSON, unless it is a Blob or a string. */
  readonly body?: unknown;
  readonly headers?: Readonly<Record<string, string>>;
}

/** Each call gives the answer's body, or throws an ApiError. */
export interface Api extends Readonly<{ [M in Method]: Call<M> }> {
  /** Tells one caller's and one country's answers from another's in the cache. */
  readonly scope: string;
  /** For a route that is known only at run time. */
  call<T = unknown>(method: Method, path: string, input?: LooseInput): Promise<T>;
  /** Follows a 202's Location until the answer is another. For a job, which has progress, see `useJob`. */
  finish<T = unknown>(method: Method, path: string, input?: LooseInput): Promise<T>;
  blob(path: string, input?: LooseInput): Promise<Blob>;
  /** Has the browser save an answer under this name. */
  download(path: string, name: string, input?: LooseInput): Promise<void>;
  /** PUTs a file to a link that the hub gave. Progress goes from 0 to 1. */
  upload(link: string, file: Blob, onProgress?: (progress: number) => void): Promise<void>;
}

interface ApiOptions {
  readonly secret?: string;
  readonly country?: string;
  /** Names the caller in the cache. The secret cannot, since a member's next session takes the cache over. */
  readonly caller?: string;
  readonly onUnauthorized?: () => void;
}

const POLL_MS = 400;

type Request = (
  method: string,
  path: string,
  init: object,
) => Promise<{ data?: unknown; error?: unknown; response: Response }>;

export function createApi({ secret, country = '', caller = '', onUnauthorized }: ApiOptions = {}): Api {
  const request = createClient({ url: location.origin, secret }).request as Request;

  async function send(method: Method, route: string, input: LooseInput = {}, parseAs = 'json') {
    const { path, query, body, headers } = input;
    const { data, error, response } = await request(method, route, {
      params: { path: { country, ...path }, query },
      body,
      headers,
      parseAs,
    }).catch(() => Promise.reject(new ApiError(0)));
    if (response.status === 401) onUnauthorized?.();
    if (!response.ok) throw new ApiError(response.status, error);
    return { data, response };
  }

  const call = async <T>(method: Method, path: string, input?: LooseInput): Promise<T> =>
    (await send(method, path, input)).data as T;
  const typed = (method: Method) => (path: string, input?: object) => call<never>(method, path, input);
  const blob = async (path: string, input?: LooseInput): Promise<Blob> =>
    ((await send('get', path, input, 'blob')).data as Blob | undefined) ?? new Blob();

  return {
    scope: `${country} ${caller}`,
    get: typed('get'),
    put: typed('put'),
    post: typed('post'),
    patch: typed('patch'),
    delete: typed('delete'),
    call,
    async finish<T>(method: Method, path: string, input?: LooseInput) {
      let answer = await send(method, path, input);
      const location = answer.response.headers.get('location');
      while (location && answer.response.status === 202) {
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
        answer = await send('get', location);
      }
      return answer.data as T;
    },
    blob,
    download: async (path, name, input) => saveBlob(await blob(path, input), name),
    upload: putFile,
  };
}
