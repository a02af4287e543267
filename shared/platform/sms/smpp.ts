import type { Host } from '../platform.ts';
import type { SmppCentre } from './centre.ts';
import { SmppBind, statusName } from './smpp-bind.ts';
import type { Sms, SmsMessage } from './sms.ts';
import { userDataOf } from './user-data.ts';

// Shorter than a centre's patience with a silent link, so no enquire_link is needed.
const IDLE_MS = 20_000;

/** The statuses of SMPP 3.4, section 5.1.3, that say nothing against the message itself. */
const PASSING = new Set([
  'ESME_RINVBNDSTS',
  'ESME_RSYSERR',
  'ESME_RMSGQFUL',
  'ESME_RSUBMITFAIL',
  'ESME_RTHROTTLED',
  'ESME_RX_T_APPN',
  'ESME_RUNKNOWNERR',
]);

const TON = { unknown: 0, international: 1, national: 2, alphanumeric: 5 };
const NPI = { unknown: 0, isdn: 1 };
const HAS_HEADER = 0x40;

interface Kept {
  readonly bind: SmppBind;
  readonly idle: NodeJS.Timeout;
  usedAt: number;
}

const transmitters = new WeakMap<Host, Map<string, Kept>>();

/** The process's open bind to a centre, or a new one. */
function transmitterOf(host: Host, centre: SmppCentre): SmppBind {
  const open = transmitters.get(host) ?? new Map<string, Kept>();
  transmitters.set(host, open);
  const id = JSON.stringify(centre);
  const kept = open.get(id);
  // A Lambda that was frozen has not run its timer, nor heard that the centre hung up.
  if (kept?.bind.isOpen && Date.now() - kept.usedAt < IDLE_MS) {
    kept.usedAt = Date.now();
    kept.idle.refresh();
    return kept.bind;
  }
  clearTimeout(kept?.idle);
  kept?.bind.close();
  const bind = new SmppBind(centre);
  const idle = setTimeout(() => (open.delete(id), bind.close()), IDLE_MS + centre.timeoutSeconds * 1000).unref();
  open.set(id, { bind, idle, usedAt: Date.now() });
  return bind;
}

function addressesOf(
  { source, sourceTon, sourceNpi, countryCode }: SmppCentre,
  { to, international }: SmsMessage,
): object {
  const isName = /\D/.test(source);
  return {
    source_addr: source,
    source_addr_ton: sourceTon ?? (isName ? TON.alphanumeric : TON.unknown),
    source_addr_npi: sourceNpi ?? (isName ? NPI.unknown : NPI.isdn),
    destination_addr: countryCode + to,
    dest_addr_ton: countryCode || international ? TON.international : TON.national,
    dest_addr_npi: NPI.isdn,
  };
}

/** Binds as a transmitter only, so that no receipt is sent to a process that may be frozen. */
export const smppSms = (host: Host, centre: SmppCentre): Sms => ({
  async send(message) {
    const userData = userDataOf(message);
    if (!userData) return { status: 'refused', cause: 'The message does not fit in one SMS.' };
    const wantsReceipt = centre.receipts !== 'off';
    try {
      const bind = transmitterOf(host, centre);
      const { command_status, message_id } = await bind.request('submit_sm', {
        ...addressesOf(centre, message),
        short_message: userData.bytes,
        data_coding: userData.coding,
        esm_class: message.port === undefined ? 0 : HAS_HEADER,
        registered_delivery: Number(wantsReceipt),
      });
      if (command_status === 0) return { status: 'accepted', messageId: (wantsReceipt && message_id) || undefined };
      const name = statusName(command_status);
      if (name === 'ESME_RINVBNDSTS') bind.close();
      return { status: PASSING.has(name) ? 'deferred' : 'refused', cause: `The SMS centre answered ${name}.` };
    } catch (error) {
      return { status: 'deferred', cause: (error as Error).message };
    }
  },
});
