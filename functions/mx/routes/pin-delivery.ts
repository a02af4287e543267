import * as z from 'zod';
import { issueSecret } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { encrypt } from '../../../shared/platform/secrets.ts';
import { loadSmsCentre, shownCentre, smsCentreKey, smsCentreSchema } from '../../../shared/platform/sms/centre.ts';
import { retryOnConflict } from '../../../shared/platform/store/retry.ts';
import { check, put, remove, unchanged } from '../../../shared/platform/store/store.ts';
import { checkTls } from '../../../shared/platform/tls/check-tls.ts';
import {
  IVR,
  loadVoiceSystem,
  shownVoiceSystem,
  voiceSystemKey,
  voiceSystemSchema,
} from '../../../shared/porting/mx/pin/voice-system.ts';
import { MX } from '../../../shared/porting/mx/service.ts';
import { commitAction } from './staff-action.ts';

const COUNTRY_CODE = '52';
const VOICE = 'voice';

const shown = z.record(z.string(), z.unknown()).meta({ description: 'The settings, without their credentials' });
const nothing = z.object({});

const read = jsonRoute(
  {
    key: 'GET /mx/pin-delivery',
    summary: 'The SMS centre and the voice system, if they are set',
    who: 'admin',
    answer: z.object({ sms: shown.optional(), voice: shown.optional() }),
  },
  (platform) => async () => {
    const [centre, voice] = await Promise.all([loadSmsCentre(platform, MX), loadVoiceSystem(platform)]);
    return { sms: centre && shownCentre(centre), voice: voice && shownVoiceSystem(voice) };
  },
);

const saveCentre = jsonRoute(
  {
    key: 'PUT /mx/pin-delivery/sms',
    summary: 'Sets the SMS centre that PINs go through: one that speaks SMPP, or Amazon SNS',
    who: 'admin',
    body: smsCentreSchema,
    answer: shown,
  },
  (platform) =>
    async ({ caller, body }) => {
      const centre = { ...body, countryCode: body.countryCode ?? COUNTRY_CODE };
      if (centre.kind === 'smpp') checkTls('tls', centre.tls);
      else if (!centre.countryCode) throw badField('countryCode', 'must not be empty, since SNS takes only E.164');
      const sealed = encrypt(await platform.secrets.get('data-key'), centre);
      await commitAction(platform, caller, 'save-sms-centre', shownCentre(centre), [put(smsCentreKey(MX), sealed)]);
      return shownCentre(centre);
    },
);

const removeCentre = jsonRoute(
  { key: 'DELETE /mx/pin-delivery/sms', summary: 'Forgets the SMS centre', who: 'admin', answer: nothing },
  (platform) =>
    async ({ caller }) => {
      await commitAction(platform, caller, 'remove-sms-centre', {}, [remove(smsCentreKey(MX))]);
      return {};
    },
);

const saveVoice = jsonRoute(
  {
    key: 'PUT /mx/pin-delivery/voice',
    summary: 'Sets the voice system. The first answer has its secret, that one time',
    who: 'admin',
    body: voiceSystemSchema,
    answer: z.looseObject({ secret: z.string().optional() }),
  },
  (platform) =>
    async ({ caller, body }) => {
      if (!body.webhook && !platform.sandbox) throw badField('webhook', 'is required outside a sandbox');
      checkTls('webhook', body.webhook);
      const sealed = encrypt(await platform.secrets.get('data-key'), body);
      return retryOnConflict(async () => {
        const before = await platform.store.get(voiceSystemKey);
        const issued = before ? undefined : await issueSecret(platform.store, IVR, VOICE);
        const writes = [put(voiceSystemKey, sealed, unchanged(before)), ...(issued ? [issued.write] : [])];
        await commitAction(platform, caller, 'save-voice-system', shownVoiceSystem(body), writes);
        return { ...shownVoiceSystem(body), secret: issued?.secret };
      });
    },
);

const renewSecret = jsonRoute(
  {
    key: 'POST /mx/pin-delivery/voice/secret',
    summary: 'Issues the voice system a new secret. The old one lasts for the overlap',
    who: 'admin',
    body: z.strictObject({ overlapSeconds: z.int().min(0).max(2_592_000).default(0) }),
    answer: z.object({ secret: z.string() }),
  },
  (platform) =>
    ({ caller, body }) =>
      retryOnConflict(async () => {
        const voice = await platform.store.get(voiceSystemKey);
        if (!voice) throw new Problem(404, 'The hub has no voice system. Set one with PUT /mx/pin-delivery/voice.');
        const { secret, write } = await issueSecret(platform.store, IVR, VOICE, body.overlapSeconds * 1000);
        await commitAction(platform, caller, 'renew-voice-secret', body, [write, check(voice.key, voice.revision)]);
        return { secret };
      }),
);

const removeVoice = jsonRoute(
  {
    key: 'DELETE /mx/pin-delivery/voice',
    summary: 'Forgets the voice system, and ends its secret',
    who: 'admin',
    answer: nothing,
  },
  (platform) =>
    ({ caller }) =>
      retryOnConflict(async () => {
        // A secret that nobody is told ends the one before it.
        const { write } = await issueSecret(platform.store, IVR, VOICE);
        await commitAction(platform, caller, 'remove-voice-system', {}, [remove(voiceSystemKey), write]);
        return {};
      }),
);

export const pinDeliveryRoutes = [read, saveCentre, removeCentre, saveVoice, renewSecret, removeVoice];
