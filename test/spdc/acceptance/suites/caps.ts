import { expect } from 'vitest';
import { sqnOfAutn } from '../../../../shared/spdc/aka/milenage.ts';
import { tally, type Answer } from '../../support/answer.ts';
import { basic } from '../../support/digest.ts';
import { atOnce, bySms, wrong } from '../../support/flows.ts';
import { readChallenge } from '../../support/sim.ts';
import type { Stage } from '../../support/stage.ts';
import { kiosk } from './devices.ts';
import { endpointFor, enterNumber, own } from './oidc.ts';

const RIVALS = 8;

/** Every miss has the same status, so only the sandbox's reason tells a guess that was compared with the secret. */
const compared = (answers: Answer[]) => answers.filter(({ why }) => /is wrong/.test(why)).length;

export function caps({ everywhere, subscriber, tenant }: Stage) {
  everywhere('compares three guesses at an OTP', async () => {
    const user = await subscriber();
    const phone = user.phone();
    await phone.ask();
    const code = await user.code();
    const answers = await atOnce(RIVALS, (index) => phone.otp(wrong(code, index + 1)));
    expect([tally(answers), compared(answers)]).toEqual([{ 511: RIVALS }, 3]);
    expect((await phone.otp(code)).kind).toBe(511);
  });

  everywhere('compares three guesses at an enrolment code', async () => {
    const { device, code } = await kiosk(await tenant());
    const answers = await atOnce(RIVALS, (index) => device.ask({ OTP: `GUESS${index}` }));
    expect([tally(answers), compared(answers)]).toEqual([{ 511: RIVALS }, 3]);
    expect((await device.ask({ OTP: code })).kind).toBe(511);
  });

  everywhere('compares three guesses at a password in a header', async () => {
    const user = await subscriber(own({ smsScheme: 'basic' }));
    const phone = user.phone();
    const { url } = await endpointFor(phone);
    await phone.send(url);
    const code = await user.code();
    const guess = (password: string) => phone.send(url, { headers: basic(user.imsi, password) });
    const answers = await atOnce(RIVALS, (index) => guess(wrong(code, index + 1)));
    expect(tally(answers)).toEqual({ 401: 2, 302: 1, 511: RIVALS - 3 });
    expect((await guess(code)).kind).toBe(511);
    expect((await phone.follow(answers.find(({ kind }) => kind === 302))).kind).toBe(511);
  });

  everywhere('compares three guesses at a password on a page', async () => {
    const user = await subscriber(own({ methods: ['page'] }));
    const phone = user.phone();
    const url = await enterNumber(user, phone);
    const code = await user.code();
    const answers = await atOnce(RIVALS, (index) => phone.submit(url, { otp: wrong(code, index + 1) }));
    expect(tally(answers)).toEqual({ page: 2, 302: 1, 511: RIVALS - 3 });
    expect((await phone.submit(url, { otp: code })).kind).toBe(511);
  });

  everywhere('gives one document for one OTP, and one for one enrolment code', async () => {
    const user = await subscriber();
    const phone = user.phone();
    await phone.ask();
    const otp = await user.code();
    expect(tally(await atOnce(RIVALS, () => phone.otp(otp)))).toEqual({ full: 1, 511: RIVALS - 1 });
    const { device, code } = await kiosk(user.tenant);
    expect(tally(await atOnce(RIVALS, () => device.ask({ OTP: code })))).toEqual({ full: 1, 511: RIVALS - 1 });
  });

  everywhere('sends five SMS, and counts those of the authorisation endpoint with them', async () => {
    const user = await subscriber();
    expect(tally(await atOnce(RIVALS, () => user.phone().ask()))).toEqual({ cookie: 5, 503: RIVALS - 5 });
    await user.tenant.set({ ...own(), smsPerHour: 7 });
    const phone = user.phone();
    const answers = await atOnce(4, async () => phone.send((await endpointFor(phone)).url));
    expect(tally(answers)).toEqual({ 401: 2, 503: 2 });
    expect(await user.inbox()).toHaveLength(7);
  });

  everywhere('gives each challenge a sequence number of its own, up to challengesPerHour', async () => {
    const user = await subscriber({ challengesPerHour: 6 });
    const answers = await atOnce(RIVALS, () => user.phone().ask({ EAP_ID: user.eapId }));
    expect(tally(answers)).toEqual({ eap: 6, 503: RIVALS - 6 });
    const challenges = answers.filter(({ kind }) => kind === 'eap').map(readChallenge);
    expect(new Set(challenges.map(({ rand, autn }) => sqnOfAutn(user.sim, rand, autn))).size).toBe(6);
  });

  everywhere('gives a name to one of the tablets that want it', async () => {
    const user = await subscriber();
    await bySms(user);
    const finishes = [];
    for (let count = 0; count < 3; count++) {
      const tablet = user.tablet({ friendly_device_name: 'Kitchen' });
      await tablet.ask();
      const code = await user.code();
      finishes.push(() => tablet.otp(code));
    }
    expect(tally(await atOnce(3, (index) => finishes[index]()))).toEqual({ full: 1, 409: 2 });
  });
}
