import { setImmediate as nextTurn } from 'node:timers/promises';
import { put } from '../../../platform/store/store.ts';
import { STEP_MS, type Job, type JobStep } from '../../../platform/tasks/jobs.ts';
import type { Instant } from '../../../platform/time/instant.ts';
import { WARSAW, type Kind } from '../service.ts';
import { UploadError } from './ftps.ts';
import * as layout from './layout.ts';
import { turnKey, type Snapshot, type Turn } from './turns.ts';

export const SNAPSHOT_JOB = 'snapshot';

/** An order, and how far it has come. */
export interface Making {
  readonly operator: string;
  readonly snapshot: Snapshot;
  /** The files show this instant, however long they take. */
  readonly at: Instant;
  readonly turn: Turn;
  readonly files: number;
  readonly lines: number;
  /** The last number that was looked at. */
  readonly after?: string;
}

export interface SnapshotPorts {
  /** In order of number. */
  ported(at: Instant, after?: string): AsyncIterable<layout.Ported>;
  rights(at: Instant): AsyncIterable<layout.Right>;
  /** Throws an UploadError if the operator's server does not take it. */
  upload(operator: string, place: layout.Place, content: Buffer): Promise<void>;
}

// The rest of a step is for the upload.
const READING_MS = STEP_MS / 5;

/** Each step of an E24 reads and stores one file. A step that runs again writes that file again, under the same name. */
export function snapshotJob(ports: SnapshotPorts): Job<Making> {
  async function e24(state: Making, kind: Kind): Promise<JobStep<Making>> {
    const { operator, at } = state;
    const [day, stopAt] = [WARSAW.dayOf(at), Date.now() + READING_MS];
    const lines: string[] = [];
    let [seen, after] = [0, undefined as string | undefined];
    for await (const ported of ports.ported(at, state.after)) {
      if (ported.kind === kind) lines.push(layout.e24Line(ported));
      // The embedded store never waits, and requests must not wait for the whole walk.
      const isLate = ++seen % 1000 === 0 && (await nextTurn(), Date.now() > stopAt);
      if (lines.length < layout.LINES_IN_FILE && !isLate) continue;
      after = ported.number;
      break;
    }
    const next = { ...state, after, files: state.files + Math.sign(lines.length), lines: state.lines + lines.length };
    if (lines.length > 0)
      await ports.upload(operator, layout.e24File(day, kind, next.files), Buffer.from(lines.join('')));
    if (after !== undefined) return { next, progress: Number(`0.${after}`) };
    return finish(next, layout.e24Index(day, kind), layout.e24Dirlist(day, kind, next.files));
  }

  async function x25(state: Making): Promise<JobStep<Making>> {
    const day = WARSAW.dayOf(state.at);
    const lines: string[] = [];
    for await (const right of ports.rights(state.at))
      if (lines.push(layout.x25Line(right)) % 1000 === 0) await nextTurn();
    await ports.upload(state.operator, layout.x25File(day), Buffer.from(lines.join('')));
    return finish({ ...state, files: 1, lines: lines.length }, layout.x25Index(day), layout.x25Dirlist(day));
  }

  /** The index tells the operator that all is there, and only it uses up the turn. */
  async function finish(state: Making, index: layout.Place, dirlist: string): Promise<JobStep<Making>> {
    const { operator, snapshot, turn, at, files, lines } = state;
    await ports.upload(operator, index, Buffer.from(dirlist));
    return {
      result: { at: WARSAW.iso(at), index: [...index.folders, index.name].join('/'), files, lines },
      writes: [put(turnKey(operator, snapshot), { ...turn, isRunning: false, lastDay: WARSAW.dayOf(at) })],
    };
  }

  return {
    kind: SNAPSHOT_JOB,
    async step(state) {
      const { operator, snapshot, turn } = state;
      try {
        return await (snapshot === 'X25' ? x25(state) : e24(state, snapshot === 'E24-FNP' ? 'fnp' : 'mnp'));
      } catch (error) {
        if (!(error instanceof UploadError)) throw error;
        const writes = [put(turnKey(operator, snapshot), { ...turn, isRunning: false })];
        return { refused: { detail: error.message }, writes };
      }
    },
  };
}
