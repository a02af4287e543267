import * as z from 'zod';
import { MAIL } from '../../../shared/mail/service.ts';
import {
  certificateKey,
  readSettings,
  relayKey,
  relaySchema,
  settingsKey,
  settingsSchema,
} from '../../../shared/mail/settings.ts';
import { pemSchema } from '../../../shared/platform/delivery/call.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import { encrypt } from '../../../shared/platform/secrets.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { put, remove, type Key } from '../../../shared/platform/store/store.ts';
import { checkTls } from '../../../shared/platform/tls/check-tls.ts';

const shownRelay = relaySchema.omit({ password: true });

const show = jsonRoute(
  {
    key: 'GET /mail/settings',
    summary: "The mail service's settings, with its relay and the operator's certificate",
    who: 'admin',
    answer: settingsSchema.required().extend({ relay: shownRelay.optional(), certificate: z.string().optional() }),
  },
  ({ store }) =>
    async () => {
      const [settings, relay, own] = await Promise.all([
        readSettings(store),
        store.get(relayKey),
        store.get(certificateKey),
      ]);
      return { ...settings, relay: relay?.data.shown, certificate: own?.data.shown.cert };
    },
);

const save = jsonRoute(
  {
    key: 'PUT /mail/settings',
    summary: 'Replaces the settings',
    who: 'admin',
    body: settingsSchema,
    answer: settingsSchema,
  },
  (platform) =>
    async ({ caller, body }) => {
      await commitStaffAction(platform, MAIL, caller, 'save-settings', body, [put(settingsKey, body)]);
      return body;
    },
);

const saveRelay = jsonRoute(
  {
    key: 'PUT /mail/relay',
    summary: 'Sets the SMTP server that takes all outgoing mail. Its password is never shown again',
    who: 'admin',
    body: relaySchema,
    answer: shownRelay,
  },
  (platform) =>
    async ({ caller, body }) => {
      const { password, ...shown } = body;
      if (!shown.user !== !password) throw badField(password ? 'user' : 'password', 'is required: a login has both');
      checkTls('ca', shown);
      const sealed = encrypt(await platform.secrets.get('data-key'), body);
      await commitStaffAction(platform, MAIL, caller, 'save-relay', shown, [put(relayKey, { shown, sealed })]);
      return shown;
    },
);

const saveCertificate = jsonRoute(
  {
    key: 'PUT /mail/certificate',
    summary: "Has SMTP, IMAP and POP3 use this certificate chain, and not one from the hub's own authority",
    who: 'admin',
    body: z.strictObject({ cert: pemSchema, key: pemSchema }),
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, body }) => {
      checkTls('cert', body);
      const stored = { shown: { cert: body.cert }, sealed: encrypt(await platform.secrets.get('data-key'), body) };
      await commitStaffAction(platform, MAIL, caller, 'save-certificate', {}, [put(certificateKey, stored)]);
      return {};
    },
);

const removal = (name: string, key: Key, summary: string): Route =>
  jsonRoute(
    { key: `DELETE /mail/${name}`, summary, who: 'admin', answer: z.object({}) },
    (platform) =>
      async ({ caller }) => {
        await commitStaffAction(platform, MAIL, caller, `remove-${name}`, {}, [remove(key)]);
        return {};
      },
  );

export const settingsRoutes = [
  show,
  save,
  saveRelay,
  removal('relay', relayKey, 'Refuses new outgoing mail. What is queued waits'),
  saveCertificate,
  removal('certificate', certificateKey, "Goes back to the hub's own authority"),
];
