import * as z from 'zod';
import { jsonRoute } from '../../shared/platform/http/json-route.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import { hostKeyOf } from '../../shared/platform/ssh/host-key.ts';
import { fingerprintOf, lineOf } from '../../shared/platform/ssh/public-key.ts';

const hostKey = jsonRoute(
  {
    key: 'GET /sftp/host-key',
    summary: "The SFTP server's public key, for a known_hosts file, and its fingerprint",
    who: 'anyone',
    answer: z.object({ key: z.string(), fingerprint: z.string() }),
  },
  ({ secrets }) =>
    async () => {
      const { publicKey } = await hostKeyOf(secrets);
      return { key: lineOf(publicKey), fingerprint: fingerprintOf(publicKey) };
    },
);

/** Apart from the other public routes, which may read no secret. */
export default {
  name: 'platform-host-key',
  entry: 'functions/platform/host-key.ts',
  trigger: 'routes',
  access: { secrets: ['host-key'] },
  routes: [hostKey],
} satisfies RoutesFunction;
