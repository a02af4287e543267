import createFetchClient, { type Client as FetchClient } from 'openapi-fetch';
import type { paths } from './api-types.ts';

export type Client = FetchClient<paths>;

export interface ClientOptions {
  /** The hub's address. */
  readonly url: string;
  /** The administrator's token, a party's secret, or a session's token. */
  readonly secret?: string;
}

/** Every JSON route, typed by the OpenAPI document. */
export const createClient = ({ url, secret }: ClientOptions): Client =>
  createFetchClient<paths>({ baseUrl: url, headers: secret ? { authorization: `Bearer ${secret}` } : {} });
