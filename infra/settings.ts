import * as z from 'zod';
import type { HubService } from '../functions/manifest.ts';
import { DEVICES } from '../shared/devices/service.ts';
import { ABBREVIATION } from '../shared/devices/sg18/names.ts';
import { describeFaults, validate } from '../shared/platform/http/problem.ts';
import { deployed } from '../shared/platform/manifest.ts';
import { PLATFORM } from '../shared/platform/platform.ts';
import { instantSchema, isoUtc } from '../shared/platform/time/instant.ts';

/** A partner's AWS principal, which may read an organisation's directory straight from the bucket. */
export interface BucketReader {
  readonly abbreviation: string;
  readonly principal: string;
}

export interface Settings {
  /** Leads the name of every stack, so that one account can hold several hubs. */
  readonly prefix: string;
  /** The chosen services, each with only the functions that this kind of hub runs. */
  readonly services: readonly HubService[];
  /** Set only for a sandbox: where a new data set's clock starts. */
  readonly clock?: string;
  /** An address that is told of every alarm. */
  readonly alarmEmail?: string;
  /** Requests a second that the API takes, from all callers together. */
  readonly rateLimit: number;
  /** How many Fargate tasks run the TCP listeners. 0 leaves their stack out. */
  readonly listenerTasks: number;
  /** The name of the pages, in place of CloudFront's own. */
  readonly domain?: { readonly name: string; readonly certificateArn: string };
  readonly bucketReaders: readonly BucketReader[];
  /** Since when the hub has been down. Each service's setup is told. */
  readonly outageSince?: string;
  /** A table restored from a backup, which the functions use in place of the data stack's own. */
  readonly restored?: { readonly tableName: string; readonly tableStreamArn: string };
}

const STREAM_ARN = /^arn:[\w-]+:dynamodb:[\w-]+:\d{12}:table\/([\w.-]+)\/stream\/[^/]+$/;

const PRINCIPAL_ARN = /^arn:[\w-]+:iam::\d{12}:(root|(role|user)\/[\w+=.@/-]+)$/;

const readersSchema = z
  .string()
  .transform((list) =>
    list.split(',').map((pair): BucketReader => {
      const [abbreviation = '', ...principal] = pair.trim().split('=');
      return { abbreviation, principal: principal.join('=') };
    }),
  )
  .refine(
    (readers) => readers.every((one) => ABBREVIATION.test(one.abbreviation) && PRINCIPAL_ARN.test(one.principal)),
    'must be pairs such as GBVF=arn:aws:iam::111122223333:role/eir, with commas between them',
  );

const contextSchema = z.object({
  prefix: z
    .string()
    .regex(/^[a-z][a-z0-9-]{0,23}$/, 'must be 1 to 24 lower-case letters, digits or hyphens, starting with a letter')
    .default('portico'),
  services: z.string().optional(),
  clock: instantSchema.transform(isoUtc).optional(),
  alarmEmail: z.email('must be an e-mail address').optional(),
  rateLimit: z.coerce.number().int().min(1).default(1000),
  listenerTasks: z.coerce.number().int().min(0).default(2),
  domain: z.hostname('must be a host name').optional(),
  certificateArn: z
    .string()
    .regex(
      /^arn:aws:acm:us-east-1:\d{12}:certificate\/[\w-]+$/,
      'must be the ARN of a certificate in us-east-1, where CloudFront looks',
    )
    .optional(),
  bucketReaders: readersSchema.default([]),
  outageSince: instantSchema.transform(isoUtc).optional(),
  restoredStream: z
    .string()
    .regex(STREAM_ARN, "must be the ARN of the restored table's stream, which DynamoDB calls LatestStreamArn")
    .transform((tableStreamArn) => ({ tableName: STREAM_ARN.exec(tableStreamArn)![1]!, tableStreamArn }))
    .optional(),
});

/** Reads the options given to CDK as `--context name=value`. */
export function readSettings(context: object, manifest: readonly HubService[]): Settings {
  const result = validate(contextSchema, context, 'The context');
  if ('faults' in result) throw new Error(`The context option ${describeFaults(result.faults)}`);
  const { services, restoredStream, domain: name, certificateArn, ...options } = result.value;
  if (!name !== !certificateArn) throw new Error('The context options domain and certificateArn go together.');
  const domain = name && certificateArn ? { name, certificateArn } : undefined;
  const known = manifest.map(({ name }) => name);
  const wanted = services?.split(',').map((name) => name.trim()) ?? known;
  const stray = wanted.find((name) => !known.includes(name));
  if (stray !== undefined) throw new Error(`There is no service "${stray}". Choose from ${known.join(', ')}.`);
  if (options.bucketReaders.length > 0 && !wanted.includes(DEVICES))
    throw new Error(`The context option bucketReaders needs the service ${DEVICES}.`);
  const chosen = manifest.filter(({ name }) => name === PLATFORM || wanted.includes(name));
  return { ...options, domain, restored: restoredStream, services: deployed(chosen, options.clock !== undefined) };
}
