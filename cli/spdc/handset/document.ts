import type { XmlElement } from '../../../shared/platform/xml/read-xml.ts';
import { HandsetError } from './handset-error.ts';
import { childrenOf, rootOf } from './xml.ts';

export interface AdditionalServer {
  readonly fqdn: string;
  readonly apps: string[];
  readonly isIdProvider: boolean;
}

/** What a client reads of a configuration document (section 4.2). */
export interface Document {
  readonly kind: 'full' | 'unchanged' | 'reset' | 'disabled' | 'dormant';
  readonly version: number;
  readonly validity: number;
  readonly token?: string;
  readonly msisdn?: string;
  readonly message?: { readonly title?: string; readonly text?: string };
  /** The ids of the applications whose settings it holds. */
  readonly apps: string[];
  /** In the order in which to ask them: the identity provider first. */
  readonly servers: AdditionalServer[];
  readonly xml: string;
}

const ROOT = 'wap-provisioningdoc';
const WITHOUT_SETTINGS: Record<number, Document['kind']> = { 0: 'reset', [-1]: 'disabled', [-2]: 'dormant' };

const characteristics = (parent: XmlElement | undefined, type: string): XmlElement[] =>
  childrenOf(parent, 'characteristic').filter(({ attributes }) => attributes.type === type);

// OMA writes APPID where this specification writes AppID.
const parms = (parent: XmlElement | undefined, name: string): string[] =>
  childrenOf(parent, 'parm')
    .filter(({ attributes }) => attributes.name?.toLowerCase() === name.toLowerCase())
    .map(({ attributes }) => attributes.value ?? '');

const parmOf = (root: XmlElement, type: string, name: string): string | undefined =>
  parms(characteristics(root, type)[0], name)[0];

function versParm(root: XmlElement, name: string): number {
  const value = parmOf(root, 'VERS', name) ?? '';
  if (!/^(\d{1,15}|-[12])$/.test(value)) throw new HandsetError(`The document's VERS has no valid ${name}.`);
  return Number(value);
}

const serversOf = (root: XmlElement): AdditionalServer[] =>
  characteristics(characteristics(root, 'ACCESS-CONTROL')[0], 'SERVER')
    .map((server) => ({
      fqdn: (parms(server, 'fqdn')[0] ?? '').toLowerCase(),
      apps: parms(server, 'app-id'),
      isIdProvider: parms(server, 'id-provider').includes('1'),
    }))
    .sort((a, b) => Number(b.isIdProvider) - Number(a.isIdProvider));

/** Whether this only says that the password will come in a visible SMS (section 2.6.2). */
export const isPolicy = (xml: string): boolean => parmOf(rootOf(xml, ROOT), 'POLICY', 'SMS_port') === '0';

export function readDocument(xml: string, heldVersion: number): Document {
  const root = rootOf(xml, ROOT);
  const version = versParm(root, 'version');
  const applications = characteristics(root, 'APPLICATION');
  const isUnchanged = version === heldVersion && applications.length === 0;
  const message = { title: parmOf(root, 'MSG', 'title'), text: parmOf(root, 'MSG', 'message') };
  return {
    kind: WITHOUT_SETTINGS[version] ?? (isUnchanged ? 'unchanged' : 'full'),
    version,
    validity: versParm(root, 'validity'),
    token: parmOf(root, 'TOKEN', 'token'),
    msisdn: parmOf(root, 'USER', 'msisdn'),
    message: characteristics(root, 'MSG').length > 0 ? message : undefined,
    apps: applications.flatMap((application) => parms(application, 'AppID')),
    servers: serversOf(root),
    xml,
  };
}
