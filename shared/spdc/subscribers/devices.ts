import { hash, randomBytes } from 'node:crypto';
import type { Instant } from '../../platform/time/instant.ts';
import type { Description, Device, Subscriber } from './subscriber.ts';

export const isPrimary = ({ type }: Description): boolean => type === undefined;

export const isConfiguredPhone = (device: Device): boolean =>
  isPrimary(device) && device.version > 0 && device.state === 'active';

/** The digit after the first fourteen is a check digit, or begins a software version. */
export const handsetOf = (imei: string | undefined): string | undefined => imei?.replace(/^(\d{14})\d{1,2}$/, '$1');

/** A phone that proves itself again is the same device. Any other has nothing to be known by but its token. */
export const primaryIdOf = (server: string | undefined, { imei, client }: Description): string =>
  hash('sha1', JSON.stringify([server, handsetOf(imei), client])).slice(0, 12);

export const newDeviceId = (): string => randomBytes(6).toString('hex');

/** What a client leaves out stays as it last said it. */
export const described = (held: Description | undefined, said: Description): Description => ({
  type: said.type ?? held?.type,
  name: said.name ?? held?.name,
  imei: said.imei ?? held?.imei,
  vendor: said.vendor ?? held?.vendor,
  model: said.model ?? held?.model,
  software: said.software ?? held?.software,
  client: said.client ?? held?.client,
});

/** Clients that hold the SIM may share a name, being in one phone or in its successor. A lapsed device holds none. */
export const isNameTaken = (
  { devices }: Subscriber,
  device: Description & Partial<Pick<Device, 'id' | 'server'>>,
  now: Instant,
): boolean =>
  device.name !== undefined &&
  devices.some(
    (other) =>
      other.name === device.name &&
      other.server === device.server &&
      other.id !== device.id &&
      !(isPrimary(other) && isPrimary(device)) &&
      other.tokens.some(({ expiresAt }) => expiresAt > now),
  );

const lastHeardOf = ({ provedAt, tokens }: Device): Instant => Math.max(provedAt, tokens.at(-1)?.issuedAt ?? 0);

const bySilence = ({ devices }: Subscriber): Device[] => devices.toSorted((a, b) => lastHeardOf(a) - lastHeardOf(b));

/** The clients in the phone that was heard last, which most likely has the SIM now. */
export function clientsOfPhone(subscriber: Subscriber): Device[] {
  const clients = bySilence(subscriber).filter(isPrimary);
  return clients.filter(({ imei }) => handsetOf(imei) === handsetOf(clients.at(-1)!.imei));
}

/** A new device takes the place of the one that has been silent longest, but never of the last phone. */
export function withDevice(subscriber: Subscriber, device: Device, maxDevices: number): Subscriber {
  if (subscriber.devices.some(({ id }) => id === device.id))
    return { ...subscriber, devices: subscriber.devices.map((one) => (one.id === device.id ? device : one)) };
  const byAge = bySilence(subscriber);
  const phone = isPrimary(device) ? undefined : byAge.findLast(isPrimary);
  const dropped = byAge.filter((one) => one !== phone).slice(0, Math.max(0, byAge.length + 1 - maxDevices));
  return { ...subscriber, devices: [...subscriber.devices.filter((one) => !dropped.includes(one)), device] };
}
