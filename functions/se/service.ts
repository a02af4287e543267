import * as z from 'zod';
import { flows } from '../../shared/porting/se/flows.ts';
import { explain, REFUSALS, REJECTIONS } from '../../shared/porting/se/causes.ts';
import { caseId } from '../../shared/porting/se/ids.ts';
import { readMessage } from '../../shared/porting/se/intake.ts';
import { particularsOf } from '../../shared/porting/se/particulars.ts';
import { draftOf } from '../../shared/porting/se/presentation/draft.ts';
import { swedishPresentation } from '../../shared/porting/se/presentation/presentation.ts';
import { sweden } from '../../shared/porting/se/profile.ts';
import { referenceArea } from '../../shared/porting/reference/reference.ts';
import { copyTask } from '../../shared/porting/se/register/copy.ts';
import { history, lookUp, portedIn } from '../../shared/porting/se/register/look-up.ts';
import { partsOfPorting, PORTING_AREA } from '../../shared/porting/se/register/portings.ts';
import { canGoToHub, WAYS, type SendableType } from '../../shared/porting/se/rules/addressing.ts';
import type { Process } from '../../shared/porting/se/rules/process.ts';
import { SE, zone } from '../../shared/porting/se/service.ts';
import { settingsSchema } from '../../shared/porting/se/settings.ts';
import { directoryNumber, operatorId, text } from '../../shared/porting/se/wire/fields.ts';
import { frameEnd } from '../../shared/porting/se/wire/frame.ts';
import { jsonSchemaOf } from '../../shared/porting/se/wire/json.ts';
import { MESSAGES } from '../../shared/porting/se/wire/messages.ts';
import { show } from '../../shared/porting/se/wire/show.ts';
import { partyOf } from '../porting/routes/audience.ts';
import { countryService } from '../porting/service.ts';
import { transferRoutes } from './range-transfers.ts';
import { users } from './users.ts';

export default countryService({
  service: SE,
  entry: 'functions/se/service.ts',
  zone,
  flows,
  ids: { participant: operatorId, caseId, number: directoryNumber },
  profile: sweden,
  access: { writes: [PORTING_AREA, referenceArea(SE)] },
  settings: settingsSchema,
  hubCode: ({ hubCode }) => hubCode,
  participants: users,
  blocks: {
    kinds: { fixed: ['fast', 'geografisk', 'geographic'], mobile: ['mobil', 'mobiltelefoni'] },
    aliases: { från: 'from', till: 'to', operatör: 'holder', tjänstetyp: 'kind' },
    // A spreadsheet drops the 0, and area 046 then looks like the country code, so only these two forms are read.
    numberOf: (digits) => digits.replace(/^0046|^0(?!0)/, '46'),
    newHolder: { kind: 'PTO' },
  },
  messages: {
    types: Object.fromEntries(
      (Object.keys(WAYS) as SendableType[]).map((type) => [
        type,
        { title: MESSAGES[type].title, body: jsonSchemaOf(type, canGoToHub(type)) },
      ]),
    ),
    read: readMessage,
    wire: { mediaType: 'application/octet-stream', maxBytes: 1024 * 1024, frameEnd },
    show,
    explain,
    reasons: Object.fromEntries(Object.entries(REFUSALS).map(([code, label]) => [code, { ...label, code }])),
    rejections: REJECTIONS,
  },
  numbers: {
    fields: {
      rangeHolder: z.string().optional().meta({ description: 'The initial donor' }),
      portingId: z.string().optional(),
    },
    lookUp,
    history,
    portedIn,
  },
  particulars: (current, caller, reference) => particularsOf(current as Process, partyOf(caller), reference),
  folios: {
    schema: text,
    find: async ({ store }, portingId) => (await partsOfPorting(store, portingId)).map(({ caseId }) => caseId),
  },
  presentation: swedishPresentation,
  draft: (type, request) => draftOf(type as SendableType, { ...request, current: request.current as Process }),
  routes: transferRoutes,
  tasks: (platform, engine) => [copyTask(platform, engine)],
});
