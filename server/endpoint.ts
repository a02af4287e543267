import { join, resolve } from 'node:path';

/** The first of each pair starts in the clear and offers TLS, and the second starts with TLS, as docomo's IMAP does. */
export interface MailPorts {
  readonly smtpPort?: number;
  readonly smtpsPort?: number;
  readonly imapPort?: number;
  readonly imapsPort?: number;
  readonly pop3Port?: number;
  readonly pop3sPort?: number;
  readonly docomoPort?: number;
}

export const USUAL_MAIL_PORTS: Required<MailPorts> = {
  ...{ smtpPort: 2525, smtpsPort: 2465, imapPort: 1143, imapsPort: 1993 },
  ...{ pop3Port: 1110, pop3sPort: 1995, docomoPort: 1994 },
};
export const MAIL_PORT_NAMES = Object.keys(USUAL_MAIL_PORTS) as (keyof MailPorts)[];
export const flagOfPort = (name: keyof MailPorts): string => name.replace('Port', '-port');

/** What a hub that is ready writes to its data directory, for commands and tests to find it by. */
export interface Endpoint extends MailPorts {
  readonly url: string;
  readonly adminToken: string;
  readonly sftpPort: number;
  /** The handset configuration server, and its hop in plain HTTP. */
  readonly spdcUrl?: string;
  readonly spdcPlainUrl?: string;
  /** The certificates of the authorities that sign for `spdcUrl` and the mail ports, unless the operator gave one. */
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
