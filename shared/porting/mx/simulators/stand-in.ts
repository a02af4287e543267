import { inTurn, type Platform } from '../../../platform/platform.ts';
import { retryOnConflict } from '../../../platform/store/retry.ts';
import { put, unchanged, type Key } from '../../../platform/store/store.ts';
import { dossierKey } from '../../case.ts';
import { Intake, type MessageHandler, type Outcome } from '../intake.ts';
import { MX } from '../service.ts';
import { readJsonMessage } from '../wire/json-message.ts';
import { timestampOf } from '../wire/timestamp.ts';
import type { Move } from './moves.ts';
import { samplePdf } from './sample-pdf.ts';

/** The last four digits of the PortID last drawn in each sender's name. */
export const DRAWN_AREA = `${MX}.drawn`;
const IDS_A_SECOND = 10_000;

/** Sends messages in participants' names through the real handlers, so that they are checked and journalled as any. */
export class StandIn {
  readonly platform: Platform;
  readonly #intake: Intake;
  readonly #handlers: readonly MessageHandler[];

  constructor(platform: Platform, handlers: readonly MessageHandler[]) {
    if (!platform.sandbox) throw new Error('Only a sandbox may speak for a participant.');
    this.platform = platform;
    this.#intake = new Intake(platform);
    this.#handlers = handlers;
  }

  async send({ sender, type, fields, documents = '' }: Move): Promise<Outcome> {
    const handler = this.#handlers.find((one) => one.type === type);
    if (!handler) throw new Error(`No handler takes a ${type}.`);
    const Attachments = [...documents].map((letter) => {
      const FileName = `${fields.PortID}${type}-${letter}.pdf`;
      return { FileName, Content: samplePdf(FileName).toString('base64') };
    });
    // The handler ignores `Simulated`, and the journal keeps it.
    const json = { Simulated: true, Timestamp: timestampOf(await this.platform.clock.now()), ...fields, Attachments };
    const original = JSON.stringify(json);
    const arrival = { ...readJsonMessage(type, json, original), sender, original, malformed: 'notify' } as const;
    return this.#intake.take(handler, arrival);
  }

  /** A sandbox's clock stands still, so the time alone does not make an id new, and orders may come side by side. */
  async newPortId(sender: string): Promise<string> {
    const { store, clock } = this.platform;
    const start = sender + timestampOf(await clock.now());
    const key: Key<number> = { pk: DRAWN_AREA, sk: sender };
    const draw = async (): Promise<string> => {
      const drawn = await store.get(key);
      for (let step = 1; step <= IDS_A_SECOND; step++) {
        // Downwards, away from the sender's own count.
        const serial = ((drawn?.data ?? 0) + IDS_A_SECOND - step) % IDS_A_SECOND;
        const id = start + String(serial).padStart(4, '0');
        if (await store.get(dossierKey(MX, id))) continue;
        await store.write([put(key, serial, unchanged(drawn))]);
        return id;
      }
      throw new Error(`${sender} has used every PortID of this second. Move the clock.`);
    };
    return inTurn(this.platform.host, `${DRAWN_AREA} ${sender}`, () => retryOnConflict(draw));
  }
}
