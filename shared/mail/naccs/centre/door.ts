import type { Host, Platform } from '../../../platform/platform.ts';
import { scanPages } from '../../../platform/store/scan.ts';
import { MINUTE, SECOND } from '../../../platform/time/instant.ts';
import { domainOf } from '../../addresses.ts';
import { newId } from '../../contents.ts';
import { Undeliverable } from '../../delivery/submit.ts';
import { openExchange } from '../../edi/exchanges.ts';
import { CENTRE, LINE_PARTITIONS } from './requests.ts';
import { findCentre, isNaccsDomain, type Centre } from './settings.ts';

/** T03 and T04 of table 4.3.22. */
export const SILENCE_MS = 2 * MINUTE;

/** Notes for the operator what was refused before any mail was taken. */
export async function noteRefusal(
  platform: Platform,
  party: string,
  title: 'SMTP' | 'POP3',
  reason: string,
): Promise<void> {
  const exchange = {
    id: newId(),
    kind: CENTRE,
    at: await platform.clock.now(),
    party: party || '<>',
    title,
    state: 'refused',
    reason,
    data: null,
  } as const;
  await platform.store.write(await openExchange(platform, exchange, { actor: exchange.party, event: title }));
}

const counts = new WeakMap<Host, { readonly most: number; readonly until: number; admissions: number }>();

/** No counter is shared by all requests. So they are counted, and a count with room to spare serves for a second. */
async function isFull({ store, host }: Platform, { mostRequests: most }: Centre): Promise<boolean> {
  const known = counts.get(host);
  if (known?.most === most && known.until > Date.now() && known.admissions-- > 0) return false;
  let count = 0;
  for (const pk of LINE_PARTITIONS) for await (const rows of scanPages(store, { pk })) count += rows.length;
  counts.set(host, { most, until: Date.now() + SECOND, admissions: Math.floor((most - count - 1) / 4) });
  return count >= most;
}

/** The centre's rules for one SMTP session. It shares its port, so they apply once a session has shown that it is for NACCS. */
export class Door {
  isForNaccs: boolean;
  readonly #platform: Platform;
  #centre: Centre;

  private constructor(platform: Platform, centre: Centre) {
    this.#platform = platform;
    this.#centre = centre;
    this.isForNaccs = centre.exclusive;
  }

  /** Undefined if the hub is no centre. */
  static async open(platform: Platform): Promise<Door | undefined> {
    const centre = await findCentre(platform.store);
    return centre && new Door(platform, centre);
  }

  /** Hears a name or an address by which the client calls itself, or its recipient. */
  hear(name: string): void {
    this.isForNaccs ||= name.toUpperCase().endsWith(this.#centre.address.slice(this.#centre.address.lastIndexOf('.')));
  }

  async mailFrom(sender: string): Promise<void> {
    this.hear(sender);
    if (this.isForNaccs && !isNaccsDomain(this.#centre, domainOf(sender)))
      await this.#refuse(
        sender,
        553,
        `The sender's domain is not of the form XXX.XXX.${this.#centre.address.split('.').at(-1)}.`,
      );
  }

  async rcptTo(sender: string, recipient: string, isLoggedIn: boolean): Promise<void> {
    this.hear(recipient);
    if (!this.isForNaccs) return;
    await this.mailFrom(sender);
    const centre = (this.#centre = (await findCentre(this.#platform.store)) ?? this.#centre);
    if (![centre.address, centre.edifactAddress].includes(recipient.toUpperCase()))
      await this.#refuse(sender, 553, `The recipient must be ${centre.address} or ${centre.edifactAddress}.`);
    if (centre.requireLogin && !isLoggedIn)
      await this.#refuse(sender, 530, "Log in with your address and your mailbox's password.");
    if (centre.suspended)
      await this.#refuse(sender, 421, 'Intake is suspended. Keep the request, and send it again later.');
    if (await isFull(this.#platform, centre))
      await this.#refuse(sender, 421, 'The request area is full. Keep the request, and send it again later.');
  }

  async #refuse(sender: string, reply: number, reason: string): Promise<never> {
    await noteRefusal(this.#platform, sender.toUpperCase(), 'SMTP', `${reply} ${reason}`);
    throw new Undeliverable(reply, reason);
  }
}
