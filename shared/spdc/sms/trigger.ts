import { isPrimary } from '../subscribers/devices.ts';
import { impiOf, type Subscriber } from '../subscribers/subscriber.ts';
import type { Settings } from '../tenants/settings.ts';

/**
 * The text that makes a phone ask again (section 3). A client drops one without a word unless it names the identity
 * that it expects: its IMPI once it has IMS settings, and its IMSI until then.
 * @param server one of the tenant's additional servers
 */
export function triggerText(settings: Settings, subscriber: Subscriber, server?: string): string {
  const phones = subscriber.devices.filter((device) => isPrimary(device) && device.version > 0);
  const imsApps = settings.imsApps.map((id) => id.toLowerCase());
  const hasIms = phones.some(({ apps }) => apps.some((id) => imsApps.includes(id.toLowerCase())));
  const identity = hasIms ? impiOf(subscriber, settings.mncDigits)! : subscriber.id;
  // Before its first configuration a client knows no additional server. It hears of them from the default one.
  const knowsServers = subscriber.devices.some(isPrimary);
  const fqdn = knowsServers ? (settings.role === 'default' ? server : settings.hosts[0]) : undefined;
  return `${identity}-rcscfg${fqdn ? `,fqdn=${fqdn}` : ''}`;
}
