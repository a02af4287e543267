import { hash } from 'node:crypto';
import type { Description, State, Subscriber } from '../subscribers/subscriber.ts';
import type { Server } from '../tenants/tenant.ts';
import { inLanguage } from '../wire/negotiation.ts';
import { documentOf, messagePart, tokenPart, userPart, versOf } from './parts.ts';
import { render } from './template.ts';

const DISABLING = { reset: 0, off: -1, dormant: -2 } as const;

export type DocumentKind = 'full' | 'unchanged' | keyof typeof DISABLING;

/** What a device should hold. */
export interface Configuration {
  readonly state: Exclude<State, 'barred'>;
  readonly version: number;
  readonly apps: readonly string[];
  readonly applications: string;
  /** ACCESS-CONTROL and USER, which go into every kind of document. */
  readonly standing: string;
}

/** Only the apps that were asked for, and in an order of our own, so that the order of a query changes no version. */
export function configurationOf(
  server: Server,
  subscriber: Subscriber,
  device: Description,
  state: Configuration['state'],
  asked: readonly string[],
): Configuration {
  const { settings } = server.tenant;
  const standing = server.accessControl + (server.isIdProvider ? userPart(subscriber.msisdn) : '');
  if (state !== 'active') return { state, version: DISABLING[state], apps: [], applications: '', standing };

  const wanted = (asked.length > 0 ? asked : settings.defaultApps)?.map((id) => id.toLowerCase());
  const facts = { subscriber, device, tenant: settings };
  const apps: string[] = [];
  let applications = '';
  for (const [id, template] of server.templates) {
    if (wanted && !wanted.includes(id)) continue;
    apps.push(template.appId);
    applications += render(template, facts);
  }
  const messages = settings.messages.active ? JSON.stringify(settings.messages.active) : '';
  const version = versionOf(`${server.fqdn ?? ''} ${subscriber.resends ?? 0} ${messages}${standing}${applications}`);
  return { state, version, apps, applications, standing };
}

/** A digest of the content, so that nothing is counted or stored: positive, and within a signed 32-bit integer. */
const versionOf = (content: string): number => (parseInt(hash('sha1', content).slice(0, 8), 16) % 0x7fffffff) + 1;

export interface Document {
  readonly kind: DocumentKind;
  readonly xml: string;
}

/** `held` is the version that the client has, and `languages` its Accept-Language. */
export function writeDocument(
  { tenant: { settings } }: Server,
  { state, version, applications, standing }: Configuration,
  { held, token, languages }: { held: number; token?: string; languages?: string },
): Document {
  const message = (): string => messagePart(inLanguage(settings.messages[state], languages));
  if (state !== 'active') return { kind: state, xml: documentOf(versOf(version, version) + standing + message()) };
  const head = versOf(version, settings.validitySeconds) + tokenPart(token) + standing;
  return held === version
    ? { kind: 'unchanged', xml: documentOf(head) }
    : { kind: 'full', xml: documentOf(head + message() + applications) };
}

/** For a client that failed to prove its authenticity. Nobody is known yet, so it names no number and no server. */
export const unverifiedDocument = ({ tenant: { settings } }: Server, languages?: string): Document => ({
  kind: 'dormant',
  xml: documentOf(
    versOf(DISABLING.dormant, DISABLING.dormant) + messagePart(inLanguage(settings.messages.unverified, languages)),
  ),
});
