import { clientsOfPhone } from '../subscribers/devices.ts';
import { impiOf, type Subscriber } from '../subscribers/subscriber.ts';
import type { Settings } from '../tenants/settings.ts';

export interface TriggerOrder {
  /** One of the tenant's additional servers. */
  readonly server?: string;
  readonly identity?: 'imsi' | 'impi';
}

/**
 * The text that makes a phone ask again (section 3). A client drops one without a word unless it names the identity
 * that it expects: its IMPI once it has IMS settings, and its IMSI until then.
 */
export function triggerText(settings: Settings, subscriber: Subscriber, { server, identity }: TriggerOrder): string {
  const clients = clientsOfPhone(subscriber);
  const imsApps = settings.imsApps.map((id) => id.toLowerCase());
  const hasIms = clients.some(({ apps }) => apps.some((id) => imsApps.includes(id.toLowerCase())));
  const name = (identity ? identity === 'impi' : hasIms) ? impiOf(subscriber, settings.mncDigits)! : subscriber.id;
  // Before its first configuration a client knows no additional server. It hears of them from the default one.
  const knowsServers = clients.length > 0;
  const fqdn = knowsServers ? (settings.role === 'default' ? server : settings.hosts[0]) : undefined;
  return `${name}-rcscfg${fqdn ? `,fqdn=${fqdn}` : ''}`;
}
