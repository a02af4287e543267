import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { put } from '../../../shared/platform/store/store.ts';
import { DE } from '../../../shared/porting/de/service.ts';
import { loadSettings, settingsKey, settingsSchema } from '../../../shared/porting/de/settings.ts';

const common = { who: 'admin', answer: settingsSchema } as const;

export const settingsRoutes = [
  jsonRoute(
    { key: 'GET /de/settings', summary: "The node's settings", ...common },
    ({ store }) =>
      () =>
        loadSettings(store),
  ),
  jsonRoute(
    {
      key: 'PUT /de/settings',
      summary: 'Replaces the settings. One left out gets its default',
      ...common,
      body: settingsSchema,
    },
    (platform) =>
      async ({ caller, body }) => {
        await commitStaffAction(platform, DE, caller, 'save-settings', body, [put(settingsKey, body)]);
        return body;
      },
  ),
];
