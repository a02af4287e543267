import { joinAccess, type Access } from './access.ts';
import type { Arrival } from './files.ts';
import type { Route } from './http/route.ts';
import type { Link } from './link.ts';
import type { Platform } from './platform.ts';
import type { Site } from './site.ts';
import type { Task } from './tasks/task.ts';
import type { CaseWakeup } from './tasks/wakeups.ts';
import type { Instant } from './time/instant.ts';
import type { Tree } from './tree.ts';

/** A part of Portico that can be deployed or left out. Its name leads its routes, areas and folders. */
export interface Service {
  readonly name: string;
  readonly functions: readonly FunctionSpec[];
  /** On AWS, most of its routes share a few of the API's. */
  readonly foldsRoutes?: boolean;
  readonly sftp?: SftpSpec;
  readonly site?: SiteSpec;
  /** A site that only answers a client with a certificate from the service's authority. */
  readonly mutualSite?: SiteSpec;
  readonly link?: LinkSpec;
  /** What the servers of SMTP, IMAP and POP3 may touch. On AWS they have tasks of their own. */
  readonly mailListeners?: Access;
}

/** What a service's parties reach over a lasting TLS connection. On AWS it runs in the listeners' container. */
export interface LinkSpec {
  /** The module whose default export is this declaration, or its whole service, from the project's root. */
  readonly entry: string;
  readonly access: Access;
  readonly open: (platform: Platform) => Link;
}

/** What a service's clients find on ports of its own. On AWS it runs in the listeners' container. */
export interface SiteSpec {
  /** The module whose default export is this declaration, or its whole service, from the project's root. */
  readonly entry: string;
  readonly access: Access;
  readonly open: (platform: Platform) => Promise<Site>;
}

/** What a service's parties find when they log in by SFTP. On AWS it runs in the listeners' container. */
export interface SftpSpec {
  /** The module whose default export is this declaration, or its whole service, from the project's root. */
  readonly entry: string;
  readonly access: Access;
  /** A user name is a party's id. No two services' patterns may take the same one. */
  readonly users: RegExp;
  /** What comes before the id, where the ids alone could be another service's. */
  readonly userPrefix?: string;
  /** The service whose credentials these users have, if they are not this one's parties. */
  readonly realm?: string;
  /** Undefined for a party that may not log in. */
  readonly treeOf: (platform: Platform, party: string) => Promise<Tree | undefined>;
}

/** One Lambda on AWS. CDK builds it and its role from this, and the embedded host calls the same handler. */
export type FunctionSpec =
  RoutesFunction | WorkerFunction | SweepFunction | RelayFunction | SetupFunction | FileFunction;

interface Declared {
  /** Unique in the manifest. */
  readonly name: string;
  /** The module whose default export is this declaration, or its whole service, from the project's root. */
  readonly entry: string;
  readonly access: Access;
  /** What it may also touch in a sandbox. */
  readonly sandboxAccess?: Access;
  /** Left out of a live hub. */
  readonly sandboxOnly?: boolean;
  /** Gets the deployed services as an argument, and so carries all of their code. */
  readonly seesServices?: boolean;
}

export interface RoutesFunction extends Declared {
  readonly trigger: 'routes';
  readonly routes: readonly Route[];
}

/** Takes the wake-ups of its service's queue. */
export interface WorkerFunction extends Declared {
  readonly trigger: 'queue';
  readonly tasks: (platform: Platform, services: readonly Service[]) => readonly Task[];
  /** Keeps the service's executions in step with its cases. */
  readonly mirror?: (platform: Platform) => (wakeup: CaseWakeup) => Promise<void>;
}

/** Runs on every tick, and may send wake-ups. */
export interface SweepFunction extends Declared {
  readonly trigger: 'schedule';
  readonly run: (platform: Platform) => Promise<void>;
}

/** Hears of every committed row, and may send wake-ups. */
export interface RelayFunction extends Declared {
  readonly trigger: 'stream';
  readonly run: (platform: Platform, changes: readonly RowChange[]) => Promise<void>;
}

export interface RowChange {
  readonly pk: string;
  readonly sk: string;
  readonly created: boolean;
}

/** Hears, at least once, of each file that is put at a matching path through a link, or straight into the bucket. */
export interface FileFunction extends Declared {
  readonly trigger: 'file';
  /** A path in which each `*` stands for any text. */
  readonly pattern: string;
  readonly run: (platform: Platform, arrival: Arrival) => Promise<void>;
}

/** Runs at every deployment or start, after the data set is opened and before any request. */
export interface SetupFunction extends Declared {
  readonly trigger: 'deploy';
  readonly run: (platform: Platform, deployment?: Deployment) => Promise<void>;
}

/** What the operator says of a deployment. Later ones may say the same again. */
export interface Deployment {
  /** The hub has been down since then. */
  readonly outageSince?: Instant;
}

/** Finds a function in the default export of its entry. */
export const declaredIn = (exported: FunctionSpec | Service, name: string): FunctionSpec =>
  'functions' in exported ? exported.functions.find((declared) => declared.name === name)! : exported;

/** What a function may touch in a hub of this kind. */
export const accessOf = ({ access, sandboxAccess = {} }: FunctionSpec, sandbox: boolean): Required<Access> =>
  joinAccess(access, sandbox ? sandboxAccess : {});

/** The services as a hub of this kind runs them. */
export const deployed = <S extends Service>(services: readonly S[], sandbox: boolean): S[] =>
  services.map((service) => ({
    ...service,
    functions: service.functions.filter((declared) => sandbox || !declared.sandboxOnly),
  }));

export const routesOf = (services: readonly Service[]): Route[] =>
  services.flatMap(({ functions }) => functions.flatMap((declared) => ('routes' in declared ? declared.routes : [])));

export const workerOf = (service: Service): WorkerFunction | undefined =>
  service.functions.find((declared) => declared.trigger === 'queue');
