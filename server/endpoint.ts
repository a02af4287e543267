import { join, resolve } from 'node:path';

/** What a hub that is ready writes to its data directory, for commands and tests to find it by. */
export interface Endpoint {
  readonly url: string;
  readonly adminToken: string;
  readonly sftpPort: number;
  /** The handset configuration server, and its hop in plain HTTP. */
  readonly spdcUrl?: string;
  readonly spdcPlainUrl?: string;
  /** The certificate of the authority that signs for `spdcUrl`, unless the operator gave one. */
  readonly caFile?: string;
  /** Sweden's frames over TLS, and the certificate of the authority that signs for that port. */
  readonly sePort?: number;
  readonly seCaFile?: string;
  /** Poland's web service, over mutual TLS. */
  readonly plUrl?: string;
}

export const endpointFile = (data: string): string => join(data, 'endpoint.json');
export const caFile = (data: string): string => resolve(data, 'ca.pem');
export const seCaFile = (data: string): string => resolve(data, 'se-ca.pem');
