import type { IncomingHttpHeaders } from 'node:http';
import type { TLSSocket } from 'node:tls';
import type { Identity } from './tls/certificates.ts';

/** A service's own HTTP server, for a protocol that needs what API Gateway hides: port 80, TLS, and every header. */
export interface Site {
  /** By OpenSSL's names. No other is offered. @default Node's */
  readonly ciphers?: readonly string[];
  readonly maxBodyBytes: number;
  /** Never rejects. */
  answer(request: SiteRequest): Promise<SiteAnswer>;
  /** Undefined leaves a host to the listener's certificate. */
  certificateOf?(host: string): Promise<Identity | undefined>;
  /** Finishes what it does in the background. */
  close?(): Promise<void>;
}

export interface SiteRequest {
  readonly method: string;
  /** In lower case, with no port. */
  readonly host: string;
  /** The host and any port, as a URL has them. */
  readonly authority: string;
  readonly path: string;
  readonly query: string;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
  /** The client's. */
  readonly address: string;
  /** Absent over plain HTTP. */
  readonly tls?: Pick<TLSSocket, 'getCipher' | 'getPeerCertificate'>;
}

export interface SiteAnswer {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string | Buffer;
}
