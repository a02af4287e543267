import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { applicationOfDdf } from '../../../shared/spdc/ddf/application.ts';
import { MAX_DDF_CHARACTERS } from '../../../shared/spdc/ddf/read-ddf.ts';
import { templateText } from '../../../shared/spdc/ddf/template-text.ts';
import { saveApp } from '../../../shared/spdc/tenants/save-app.ts';
import { inTenant } from './addressing.ts';
import { ofApp, XML, xmlAnswer } from './apps.ts';

export const saveDescription = jsonRoute(
  {
    key: 'PUT /spdc/apps/{appId}/description',
    summary: "Sets an app's template from its OMA DM description and values (RCC.14 Annex A), and answers it",
    who: 'admin',
    params: ofApp,
    query: inTenant,
    body: z.strictObject({
      ddf: z.string(),
      data: z.unknown().optional().meta({ description: 'Objects for nodes, arrays for instances, scalars for leaves' }),
    }),
    // JSON escapes a description's line breaks and quotes.
    maxBodyBytes: 2 * MAX_DDF_CHARACTERS,
    answer: XML,
  },
  (platform) =>
    async ({ caller, params: { appId }, query: { tenant }, body: { ddf, data } }) => {
      const xml = templateText(applicationOfDdf(ddf, data, appId));
      await saveApp(platform, caller, tenant, appId, xml);
      return xmlAnswer(xml);
    },
);
