import { joinAccess, type Access } from '../../shared/platform/access.ts';
import { journalArea } from '../../shared/platform/journal.ts';
import { jobArea } from '../../shared/platform/tasks/jobs.ts';
import { logArea } from '../../shared/porting/case-log.ts';
import { engineAccess } from '../../shared/porting/engine.ts';
import { planReading } from '../../shared/porting/plan/versions.ts';
import { referenceReading } from '../../shared/porting/reference/reference.ts';
import { registerArea } from '../../shared/porting/register.ts';
import { setArea } from '../../shared/porting/sets.ts';
import { shelfWriting } from '../../shared/porting/shelf.ts';
import type { CountryDefinition } from './definition.ts';

/** What it takes to decide on a country's messages and timers. */
export const deciding = ({ service, access = {} }: Pick<CountryDefinition, 'service' | 'access'>): Required<Access> =>
  joinAccess(engineAccess(service), planReading(service), referenceReading(service), shelfWriting(service), access, {
    reads: [journalArea(service), logArea(service)],
    writes: [setArea(service), registerArea(service), jobArea(service)],
    secrets: ['data-key'],
  });

/** What it takes to show all that. */
export function showing(definition: CountryDefinition): Access {
  const { reads, readsFiles } = deciding(definition);
  return { reads, readsFiles };
}
