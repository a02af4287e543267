import * as z from 'zod';
import { badField } from '../../shared/platform/http/problem.ts';
import { scheduleArea } from '../../shared/porting/every-day.ts';
import { ERRORS, GROUNDS, type Reason } from '../../shared/porting/pt/codes.ts';
import { flowsOfOrder } from '../../shared/porting/pt/facts.ts';
import { answerQueries } from '../../shared/porting/pt/files/answers.ts';
import { dailyFiles, startDailyFiles } from '../../shared/porting/pt/files/daily.ts';
import { flows } from '../../shared/porting/pt/flows.ts';
import { readMessage } from '../../shared/porting/pt/intake.ts';
import { draftOf } from '../../shared/porting/pt/presentation/draft.ts';
import { portuguesePresentation } from '../../shared/porting/pt/presentation/presentation.ts';
import { profile } from '../../shared/porting/pt/profile.ts';
import { BLOCK_LIST, settingsSchema, type Provider, type Settings } from '../../shared/porting/pt/reference.ts';
import type { PtCase } from '../../shared/porting/pt/rules/case.ts';
import { ids, PT } from '../../shared/porting/pt/service.ts';
import { historyOf, lookUp, portedIn } from '../../shared/porting/pt/serving.ts';
import { MAX_MESSAGE_BYTES, readLines } from '../../shared/porting/pt/wire/lines.ts';
import { MESSAGE_NAMES, TO_HUB, type InboundType } from '../../shared/porting/pt/wire/messages.ts';
import { schemaOf } from '../../shared/porting/pt/wire/schema.ts';
import { LISBON } from '../../shared/porting/pt/wire/times.ts';
import { countryService } from '../porting/service.ts';
import { particularsOf } from './particulars.ts';

const nrn = z.string().regex(/^[A-Z0-9]{7}$/, 'must be 7 capitals and digits, such as D084101');

export default countryService<Settings, Provider>({
  entry: 'functions/pt/service.ts',
  service: PT,
  zone: LISBON,
  flows,
  ids,
  profile,
  access: { writes: [scheduleArea(PT)] },
  settings: settingsSchema,
  hubCode: () => '000',
  participants: {
    kinds: ['provider'],
    fields: { nrns: z.array(nrn).max(1000).optional().meta({ description: 'The routing numbers that lead to it' }) },
    check({ code, nrns = [] }, { participants }) {
      for (const other of participants.values()) {
        const taken = other.code !== code && other.nrns?.find((one) => nrns.includes(one));
        if (taken) throw badField('nrns', `has ${taken}, which is provider ${other.code}'s`, 409);
      }
    },
  },
  blocks: BLOCK_LIST,
  messages: {
    types: Object.fromEntries(
      (Object.keys(TO_HUB) as InboundType[]).map((type) => [
        type,
        { title: MESSAGE_NAMES[type], body: schemaOf(type) },
      ]),
    ),
    read: readMessage,
    wire: {
      mediaType: 'text/plain',
      maxBytes: MAX_MESSAGE_BYTES,
      // Every decision on a message sends its 004 or its 019 first.
      answer: ({ sent }) => sent[0]!.body,
    },
    show: (body) => ({ text: body, fields: Object.fromEntries(readLines(Buffer.from(body)).pairs) }),
    explain({ reason, detail }) {
      const [code, , meaning] = ERRORS[reason as Reason];
      return { code, detail: detail ? `${meaning} ${detail}` : meaning };
    },
    reasons: Object.fromEntries(Object.entries(ERRORS).map(([reason, [code, es, en]]) => [reason, { code, es, en }])),
    rejections: Object.fromEntries(Object.entries(GROUNDS).map(([code, { es, en }]) => [code, { es, en }])),
  },
  numbers: {
    fields: {
      donor: z.string().meta({ description: 'The provider that was assigned its block' }),
      reservedUntil: z.string().optional().meta({ description: 'After a return: when the donor may use it again' }),
    },
    lookUp,
    history: historyOf,
    portedIn,
  },
  particulars: (current, _, reference) => particularsOf(current as PtCase, reference),
  folios: { schema: ids.caseId, find: flowsOfOrder },
  presentation: portuguesePresentation,
  draft: (type, request) =>
    draftOf(type as InboundType, { ...request, current: request.current as PtCase | undefined }),
  tasks: (platform, engine) => [dailyFiles(platform, engine), answerQueries(platform, engine)],
  setup: startDailyFiles,
});
