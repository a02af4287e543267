import { once } from 'node:events';
import { connect, createServer, type AddressInfo } from 'node:net';
import { pipeline } from 'node:stream';
import { onTestFinished } from 'vitest';
import { until } from '../../support/client.ts';
import { SMPP_PASSWORD, SmsCentre } from '../../support/sms-centre.ts';

const SUBMIT_SM = 4;

/** The fields of a submit_sm (SMPP 3.4, 4.4.1) that a handset comes to see. */
function readSubmit(pdu: Buffer) {
  let at = 16;
  const byte = () => pdu[at++];
  const text = () => pdu.toString('latin1', at, (at = pdu.indexOf(0, at) + 1) - 1);
  const [, , , from, ton, npi, to] = [text(), byte(), byte(), text(), byte(), byte(), text()];
  const [esmClass, , , , , , , coding, , length] = [byte, byte, byte, text, text, byte, byte, byte, byte, byte].map(
    (read) => read(),
  );
  const hex = pdu.toString('hex', at, at + Number(length));
  return { from, to, ton, npi, hasHeader: (Number(esmClass) & 0x40) > 0, coding, hex, arrivedAt: Date.now() };
}

/** An SMS centre behind a tap, since the centre's library decodes each message before a test can see its bytes. */
export async function startTappedCentre() {
  const centre = await SmsCentre.start();
  const submits: ReturnType<typeof readSubmit>[] = [];
  const tap = createServer((hub) => {
    let pending = Buffer.alloc(0);
    hub.on('data', (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      while (pending.length >= 16 && pending.length >= pending.readUInt32BE(0)) {
        if (pending.readUInt32BE(4) === SUBMIT_SM) submits.push(readSubmit(pending));
        pending = pending.subarray(pending.readUInt32BE(0));
      }
    });
    pipeline(hub, connect(centre.port, '127.0.0.1'), hub, () => hub.destroy());
  });
  await once(tap.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void tap.close());
  const { port } = tap.address() as AddressInfo;
  const login = { systemId: 'portico', password: SMPP_PASSWORD };
  let read = 0;
  return {
    centre,
    submits,
    setting: { kind: 'smpp', host: '127.0.0.1', port, source: '051', retrySeconds: 1, ...login },
    next: () => until(() => submits[read] && submits[read++], 'an SMS'),
  };
}

export const ucs2 = (text: string) => Buffer.from(text, 'utf16le').swap16().toString('hex');
export const fromUcs2 = (hex: string) => Buffer.from(hex, 'hex').swap16().toString('utf16le');
