import * as z from 'zod';
import type { Platform } from '../platform.ts';
import { put, type Key, type Write } from '../store/store.ts';
import { MINUTE } from '../time/instant.ts';
import { schedule, type Due } from './due-rows.ts';
import type { Task } from './task.ts';

/** Lambda's limit, which holds for a step in both homes. */
export const STEP_MS = 15 * MINUTE;
const REPORT_EVERY_MS = 200;

export const jobStatusSchema = z.object({
  id: z.string(),
  kind: z.string(),
  state: z.enum(['running', 'done', 'refused']),
  progress: z.number().meta({ description: 'From 0 to 1' }),
  result: z.unknown().optional(),
  detail: z.string().optional().meta({ description: 'Why the job was refused' }),
  faults: z.array(z.object({ line: z.number().optional(), cause: z.string() })).optional(),
});
export type JobStatus = z.output<typeof jobStatusSchema>;

/** Work that outlasts a request, in steps. A step may run again after a crash, from the same state. */
export interface Job<S> {
  readonly kind: string;
  step(state: S, report: (progress: number) => Promise<void>): Promise<JobStep<S>>;
}

/** `writes` commit together with the checkpoint or the result. */
export type JobStep<S> = { readonly writes?: readonly Write[] } & (
  | { readonly next: S; readonly progress: number }
  | { readonly result: unknown }
  | { readonly refused: Pick<JobStatus, 'detail' | 'faults'> }
);

export const jobArea = (service: string): string => `${service}.job`;
export const jobKey = (service: string, id: string): Key<JobStatus> => ({ pk: `${jobArea(service)}#${id}`, sk: 'job' });

export const startedJob = ({ id, kind }: Pick<Due, 'id' | 'kind'>): JobStatus => ({
  id,
  kind,
  state: 'running',
  progress: 0,
});

export const startJob = (due: Due, state: unknown): Write[] => [
  put(jobKey(due.service, due.id), startedJob(due)),
  schedule(due, state),
];

/** Runs a job as a task, and keeps its status up to date for whoever polls it. */
export const jobTask = <S>(platform: Platform, job: Job<S>): Task<S> => ({
  kind: job.kind,
  leaseMs: STEP_MS,
  async run(state, due) {
    const status = (news: Partial<JobStatus>): Write =>
      put(jobKey(due.service, due.id), { ...startedJob(due), ...news });
    let reportedAt = 0;
    const step = await job.step(state, async (progress) => {
      if (Date.now() - reportedAt < REPORT_EVERY_MS) return;
      reportedAt = Date.now();
      await platform.store.write([status({ progress })]);
    });
    const writes = step.writes ?? [];
    if ('next' in step) return { next: step.next, writes: [...writes, status({ progress: step.progress })] };
    const end: Partial<JobStatus> =
      'result' in step ? { state: 'done', progress: 1, result: step.result } : { state: 'refused', ...step.refused };
    platform.log.info('A job ended', { task: due, state: end.state });
    return { writes: [...writes, status(end)] };
  },
});
