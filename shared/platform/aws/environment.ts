import * as z from 'zod';
import { LOG_LEVELS } from '../log.ts';
import { instantSchema } from '../time/instant.ts';

const names = z
  .string()
  .transform((json): unknown => JSON.parse(json))
  .pipe(z.record(z.string(), z.string()))
  .prefault('{}');

const environmentSchema = z.object({
  PORTICO_TABLE: z.string(),
  PORTICO_BUCKET: z.string(),
  /** JSON objects from a name in the manifest to an ARN or a queue's URL. A function gets only those that it uses. */
  PORTICO_SECRETS: names,
  PORTICO_QUEUES: names,
  PORTICO_MACHINES: names,
  /** The deployed services, with commas between them. */
  PORTICO_SERVICES: z
    .string()
    .transform((list) => list.split(','))
    .prefault(''),
  /** Set only in a sandbox: where a new data set's clock starts. */
  PORTICO_SANDBOX_CLOCK: instantSchema.optional(),
  /** For a setup: since when the hub has been down. */
  PORTICO_OUTAGE_SINCE: instantSchema.optional(),
  /** Tells this hub's gauges from those of another in the same account. */
  PORTICO_HUB: z.string().default('Portico'),
  PORTICO_LOG_LEVEL: z.enum(LOG_LEVELS).default('info'),
});

/** The variables that `infra/` gives a function. */
export type EnvironmentVariables = z.input<typeof environmentSchema>;
export type Environment = z.output<typeof environmentSchema>;

export const readEnvironment = (variables: NodeJS.ProcessEnv): Environment => environmentSchema.parse(variables);
