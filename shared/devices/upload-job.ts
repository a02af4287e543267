import { joinAccess } from '../platform/access.ts';
import type { Platform } from '../platform/platform.ts';
import { pack, unpack, type Packed } from '../platform/store/packed.ts';
import { scan, sortable } from '../platform/store/scan.ts';
import { put, type Key } from '../platform/store/store.ts';
import type { Job, JobStep } from '../platform/tasks/jobs.ts';
import type { Instant } from '../platform/time/instant.ts';
import { LEDGER_ACCESS, type Ledger } from './ledger.ts';
import { judgeLines, takeBatch } from './rules/judge-lines.ts';
import { DEVICES } from './service.ts';
import { loadSettings } from './settings.ts';
import { fatal, isNotice } from './sg18/findings.ts';
import { fatalRecord, findingRecord, headerOf, okRecord, trailerOf, type Heading } from './sg18/layouts.ts';
import { logNameOf, uploadFolder } from './sg18/names.ts';
import { fieldsOf, maxBytesOf, readUploadFile, type FatalFault, type UploadFile } from './sg18/upload-file.ts';
import { receivedPath, RECEIVING, UPLOAD, UPLOAD_AREA, type Upload } from './uploads.ts';

export const UPLOAD_ACCESS = joinAccess(RECEIVING, LEDGER_ACCESS);

const BATCHES_A_STEP = 10;

/** It commits with each batch, so a file that stops half way goes on from the very record. */
interface Progress {
  readonly records: number;
  readonly errors: number;
  readonly notices: number;
  readonly changes: number;
  /** When the last batch was decided, which dates the log. */
  readonly at?: Instant;
}

const NO_PROGRESS: Progress = { records: 0, errors: 0, notices: 0, changes: 0 };
const FINDINGS = 'findings#';

const workOn = ({ id }: Upload): string => `${UPLOAD_AREA}#work#${id}`;
const progressKey = (upload: Upload): Key<Progress> => ({ pk: workOn(upload), sk: 'progress' });

/** Applies an upload in batches, and then writes its log. */
export function uploadJob(platform: Platform, ledger: Ledger): Job<Upload> {
  const { store, files } = platform;

  async function open(upload: Upload): Promise<UploadFile | FatalFault> {
    const { name, size, sender } = upload;
    const most = maxBytesOf(sender);
    if (size > most) return { ...fatal.tooMany(sender.edition), cause: `It has ${size} bytes, and may have ${most}.` };
    return readUploadFile(await files.read(receivedPath(upload, 'UPD')), name, sender);
  }

  const applyBatch = (upload: Upload, { records }: UploadFile): Promise<Progress> =>
    ledger.append(async ({ batch, at, read }) => {
      const before = (await store.get(progressKey(upload)))?.data ?? NO_PROGRESS;
      if (before.records === records.length) return { changes: [], result: before };
      const { lines, imeis } = takeBatch(records, before.records, fieldsOf, upload.sender);
      const { findings, changes } = judgeLines(await read(imeis), lines, upload.sender, {
        batch,
        at,
        origin: upload.name,
      });
      const notices = findings.filter(({ finding }) => isNotice(finding)).length;
      const result: Progress = {
        records: before.records + lines.length,
        errors: before.errors + findings.length - notices,
        notices: before.notices + notices,
        changes: before.changes + changes.length,
        at,
      };
      const text = findings.map(({ finding, fields, number }) => findingRecord(finding, fields, number)).join('');
      const kept = text
        ? [put({ pk: workOn(upload), sk: FINDINGS + sortable(before.records) }, await pack(files, DEVICES, text))]
        : [];
      return { changes, writes: [put(progressKey(upload), result), ...kept], result };
    });

  async function writeLog(
    upload: Upload,
    at: Instant,
    count: number,
    body: (heading: Heading) => string,
  ): Promise<void> {
    const { systemId: system } = await loadSettings(store);
    const heading: Heading = { name: logNameOf(upload.name), system, at, format: 1 };
    const log = Buffer.from(headerOf(heading) + body(heading) + trailerOf(heading, count), 'latin1');
    await files.write(receivedPath(upload, 'LOG'), log);
    await files.write(uploadFolder(upload.abbreviation) + heading.name, log);
  }

  async function finish(
    upload: Upload,
    { version }: UploadFile,
    { at, ...counts }: Progress,
  ): Promise<JobStep<Upload>> {
    let findings = '';
    for await (const { data } of scan<Packed<string>>(store, { pk: workOn(upload), prefix: FINDINGS }))
      findings += await unpack(files, data);
    const count = counts.errors + counts.notices || 1;
    await writeLog(upload, at!, count, (heading) => findings || okRecord(upload.name, version, heading));
    return { result: counts };
  }

  return {
    kind: UPLOAD,
    async step(upload) {
      const file = await open(upload);
      if ('code' in file) {
        await writeLog(upload, await platform.clock.now(), 1, () => fatalRecord(file, upload.name));
        return { refused: { detail: `${file.code} ${file.message}. ${file.cause}` } };
      }
      for (let batches = 1; ; batches++) {
        const progress = await applyBatch(upload, file);
        if (progress.records === file.records.length) return finish(upload, file, progress);
        if (batches === BATCHES_A_STEP) return { next: upload, progress: progress.records / file.records.length };
      }
    },
  };
}
