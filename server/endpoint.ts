import { join } from 'node:path';

/** What a hub that is ready writes to its data directory, for commands and tests to find it by. */
export interface Endpoint {
  readonly url: string;
  readonly adminToken: string;
  readonly sftpPort: number;
}

export const endpointFile = (data: string): string => join(data, 'endpoint.json');
