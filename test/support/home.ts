import type { MailPorts } from '../../server/endpoint.ts';
import type { Platform } from '../../shared/platform/platform.ts';

/** One of Portico's two homes, as a suite that runs in both sees it. */
export interface Home {
  readonly name: 'embedded' | 'aws';
  /** A new, empty hub with every service. `clock` makes it a sandbox. */
  startHub(options?: { clock?: string }): Promise<RunningHub>;
  /** The home's adapters over new, empty resources, with no handler running and no limit on access. */
  openPlatform(options?: { clock?: string }): Promise<{ platform: Platform; close(): Promise<void> }>;
}

export interface RunningHub {
  readonly url: string;
  readonly adminToken: string;
  /** The ports of its TCP listeners, on loopback. The AWS home starts them at the first call. */
  listeners(): Promise<Listeners>;
  close(): Promise<void>;
}

/** The AWS home has no `imapPort` and no `smtpsPort`. `GET /mail/ca.pem` gives the mail ports' authority. */
export interface Listeners extends MailPorts {
  readonly sftpPort: number;
  /** The handset configuration server. `GET /spdc/ca.pem` gives its authority. */
  readonly spdcUrl: string;
  readonly spdcPlainUrl: string;
  /** Sweden's frames over TLS. `GET /se/ca.pem` gives its authority. */
  readonly sePort?: number;
  /** Poland's web service. `GET /pl/ca.pem` gives its authority. */
  readonly plUrl?: string;
}
