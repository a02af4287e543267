import { escapeAttribute } from '../../platform/xml/write-xml.ts';
import type { AdditionalServer, Message } from '../tenants/settings.ts';

/** The characteristics of RCC.14, section 4.2, as lines of a document. */

type Parm = readonly [name: string, value: string];

const characteristic = (type: string, parms: readonly Parm[], indent = '  ', inner = ''): string => {
  let text = `${indent}<characteristic type="${type}">\n`;
  for (const [name, value] of parms) text += `${indent}  <parm name="${name}" value="${escapeAttribute(value)}"/>\n`;
  return `${text}${inner}${indent}</characteristic>\n`;
};

/** With no declared encoding, as the specification's examples have it, a document is UTF-8. */
export const documentOf = (content: string): string =>
  `<?xml version="1.0"?>\n<wap-provisioningdoc version="1.1">\n${content}</wap-provisioningdoc>\n`;

export const versOf = (version: number, validity: number): string =>
  characteristic('VERS', [
    ['version', String(version)],
    ['validity', String(validity)],
  ]);

export const tokenPart = (token?: string): string => (token ? characteristic('TOKEN', [['token', token]]) : '');

export const userPart = (msisdn?: string): string => (msisdn ? characteristic('USER', [['msisdn', msisdn]]) : '');

export const messagePart = (message?: Message): string =>
  message
    ? characteristic('MSG', [
        ['title', message.title],
        ['message', message.message],
        ['Accept_btn', message.accept ? '1' : '0'],
        ['Reject_btn', message.reject ? '1' : '0'],
      ])
    : '';

/** Tells a client that offered a port that the password will come as a visible SMS. */
export const POLICY_DOCUMENT = documentOf(characteristic('POLICY', [['SMS_port', '0']]));

export function accessControlOf(defaultApps: readonly string[], servers: readonly AdditionalServer[]): string {
  const appIds = (apps: readonly string[]): Parm[] => apps.map((id) => ['app-id', id]);
  const server = ({ fqdn, apps, idProvider }: AdditionalServer): string =>
    characteristic(
      'SERVER',
      [['fqdn', fqdn], ...appIds(apps), ...(idProvider ? [['id-provider', '1'] as const] : [])],
      '    ',
    );
  const inner = characteristic('DEFAULT', appIds(defaultApps), '    ') + servers.map(server).join('');
  return characteristic('ACCESS-CONTROL', [], '  ', inner);
}
