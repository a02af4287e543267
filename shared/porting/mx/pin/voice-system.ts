import * as z from 'zod';
import { targetSchema } from '../../../platform/delivery/call.ts';
import type { Platform } from '../../../platform/platform.ts';
import { decrypt } from '../../../platform/secrets.ts';
import type { Key } from '../../../platform/store/store.ts';
import { MX } from '../service.ts';

/** The service of the voice system's credential. One of `mx` would make it a participant. */
export const IVR = 'mxivr';
export const VOICE_AREA = `${MX}.voice`;

export const voiceSystemSchema = z.strictObject({
  webhook: targetSchema
    .extend({
      token: z
        .string()
        .regex(/^[!-~]{16,1000}$/, 'must be 16 to 1,000 ASCII characters, with no spaces')
        .meta({ description: 'Sent as a bearer token' }),
    })
    .optional()
    .meta({ description: 'Only a sandbox can do without' }),
  spacingSeconds: z.int().min(1).max(86_400).default(120).meta({ description: 'Between two tries of a call back' }),
});
export type VoiceSystem = z.output<typeof voiceSystemSchema>;

/** Holds an encrypted `VoiceSystem`. */
export const voiceSystemKey: Key<string> = { pk: VOICE_AREA, sk: 'system' };

export async function loadVoiceSystem({ store, secrets }: Platform): Promise<VoiceSystem | undefined> {
  const row = await store.get(voiceSystemKey);
  return row && decrypt<VoiceSystem>(await secrets.get('data-key'), row.data);
}

/** The settings without their credentials. */
export const shownVoiceSystem = ({ webhook, spacingSeconds }: VoiceSystem): Record<string, unknown> => ({
  webhook: webhook && { url: webhook.url },
  spacingSeconds,
});
