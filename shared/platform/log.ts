import { Logger } from '@aws-lambda-powertools/logger';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** The logger keeps these for itself, and would drop a fact of the same name. */
type Reserved = Partial<Record<'level' | 'message' | 'service' | 'timestamp', never>>;

/** Facts are names, codes and identifiers. A body, a PIN or a secret is never one. */
type Write = (message: string, facts?: Record<string, unknown> & Reserved) => void;

export interface Log {
  readonly debug: Write;
  readonly info: Write;
  readonly warn: Write;
  readonly error: Write;
}

/** One JSON object a line, in both homes. */
export function createLog(level: LogLevel): Log {
  const logger = new Logger({ serviceName: 'portico', logLevel: level });
  // The logger reads the environment even for a line that it drops, which a look-up cannot afford.
  const writer = (name: keyof Log): Write =>
    LOG_LEVELS.indexOf(name) < LOG_LEVELS.indexOf(level)
      ? () => undefined
      : (message, facts = {}) => logger[name](message, facts);
  return { debug: writer('debug'), info: writer('info'), warn: writer('warn'), error: writer('error') };
}
