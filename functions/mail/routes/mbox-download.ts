import * as z from 'zod';
import { MAIL } from '../../../shared/mail/service.ts';
import { forgetLater } from '../../../shared/mail/stores/hub/carriage.ts';
import {
  defaultMbox,
  DOWNLOAD,
  downloadPath,
  entriesOf,
  type Download,
  type Stretch,
  type Tallies,
} from '../../../shared/mail/stores/hub/download.ts';
import { folderName } from '../../../shared/mail/stores/hub/wire.ts';
import { MBOX_TYPE } from '../../../shared/mail/stores/mbox/attached.ts';
import { digestOf } from '../../../shared/mail/stores/record.ts';
import { attachmentAnswer } from '../../../shared/platform/http/download.ts';
import { jobParams, jobStatus } from '../../../shared/platform/http/job-routes.ts';
import { Answer, jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { jsonAnswer, MAX_ANSWER_BYTES, type HttpAnswer } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { commitStaffAction } from '../../../shared/platform/staff-action.ts';
import { take } from '../../../shared/platform/store/scan.ts';
import { jobKey, startJob } from '../../../shared/platform/tasks/jobs.ts';
import { HOUR } from '../../../shared/platform/time/instant.ts';
import { addressParams, mailstoreFor, OWNER_OR_ADMIN } from './audience.ts';

const MAX_MESSAGES_AT_ONCE = 300;

const withTallies = (http: HttpAnswer, { messages, changed }: Tallies): Answer =>
  new Answer({
    ...http,
    headers: { ...http.headers, 'portico-messages': `${messages}`, 'portico-changed-messages': `${changed}` },
  });

/** A job's id starts with its mailbox's, so that nobody can ask after another's. */
const prefixOf = (address: string): string => digestOf(address).slice(0, 24);

export const mboxDownload = jsonRoute(
  {
    key: 'GET /mail/mailboxes/{address}/mbox',
    summary:
      "A mailbox, or one folder, in RFC 4155's default format. A large one answers 202 with a Location to ask again",
    who: OWNER_OR_ADMIN,
    params: addressParams,
    query: z.object({ folder: folderName.optional(), job: jobParams.shape.id.optional() }),
    answer: MBOX_TYPE,
    statuses: [200, 202, 302],
  },
  (platform) =>
    async ({ caller, params: { address }, query }) => {
      const mailstore = await mailstoreFor(platform, caller, address);
      if (query.job !== undefined) return jobAnswer(platform, address, query.job);
      const { folders } =
        query.folder === undefined
          ? await mailstore.folders.tree()
          : { folders: [await mailstore.folders.require(query.folder)] };
      const heads = await mailstore.heads();
      const filled = folders.flatMap(({ id }) => (heads.get(id)?.messages ? { id, ...heads.get(id)! } : []));
      const stretches = filled.map(({ id, uidNext }): Stretch => [id, 0, uidNext]);
      const sum = (what: 'bytes' | 'messages'): number => filled.reduce((total, head) => total + head[what], 0);
      if (caller.role !== 'party') await commitStaffAction(platform, MAIL, caller, 'export-mail', { address }, []);

      if (sum('bytes') <= MAX_ANSWER_BYTES && sum('messages') <= MAX_MESSAGES_AT_ONCE) {
        const entries = await Promise.all(
          stretches.map((one) => entriesOf(platform, address, one, MAX_MESSAGES_AT_ONCE)),
        );
        const tallies = { messages: 0, changed: 0 };
        const mbox = Buffer.concat(await take(defaultMbox(platform, address, entries.flat(), tallies)));
        if (mbox.length <= MAX_ANSWER_BYTES)
          return withTallies(attachmentAnswer(mbox, MBOX_TYPE, `${address}.mbox`).http, tallies);
      }
      // Asking again for a mailbox that has not changed starts no second job.
      const state = [Math.floor(Date.now() / HOUR), filled.map(({ id, version }) => [id, version])];
      const id = prefixOf(address) + digestOf(JSON.stringify(state));
      if (!(await platform.store.get(jobKey(MAIL, id)))) {
        const download: Download = {
          id,
          address,
          stretches,
          total: sum('messages'),
          parts: 0,
          messages: 0,
          changed: 0,
        };
        const due = {
          service: MAIL,
          lane: 'real',
          at: Math.floor(Date.now() / HOUR) * HOUR,
          kind: DOWNLOAD,
          id,
        } as const;
        await platform.store.write([...startJob(due, download), forgetLater(id)]);
      }
      return jobAnswer(platform, address, id);
    },
);

async function jobAnswer({ store, files }: Platform, address: string, id: string): Promise<Answer> {
  if (!id.startsWith(prefixOf(address))) throw new Problem(404, 'No job has this id.');
  const job = await jobStatus(store, MAIL, id);
  const location = `/${MAIL}/mailboxes/${encodeURIComponent(address)}/mbox?job=${id}`;
  if (job.state === 'running') return new Answer(jsonAnswer(202, job, { location, 'retry-after': '1' }));
  if ((await files.size(downloadPath(id))) === undefined)
    throw new Problem(410, 'The file was kept for a day. Ask for a new one.');
  const headers = { location: await files.downloadLink(downloadPath(id), MBOX_TYPE), 'cache-control': 'no-store' };
  return withTallies({ statusCode: 302, headers }, job.result as Tallies);
}
