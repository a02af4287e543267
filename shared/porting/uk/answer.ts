import type { Platform } from '../../platform/platform.ts';
import { runsIn } from '../register-pages.ts';
import { VersionedRegister } from '../versioned-register.ts';
import { Ecc, type Algorithm } from './ecc.ts';
import { changedPages, countEntries, linesOf, Ranges } from './entries.ts';
import { fullEccs, keepFullEccs } from './full-eccs.ts';
import type { Plan, PlannedSection } from './plan.ts';
import { UK } from './service.ts';
import {
  eccXml,
  entryXml,
  fullEccXml,
  omittedXml,
  RESPONSE_END,
  responseStart,
  SECTION_END,
  sectionStart,
} from './wire/write-response.ts';

/** Whichever has fewer entries is sent (section 4.2.2), and on a tie the changes. */
async function isWholeSmaller(
  register: VersionedRegister,
  section: string,
  versions: [number, number],
): Promise<boolean> {
  const changes = await countEntries(changedPages(register, section, versions));
  return changes > 0 && (await countEntries(register.pages(section, versions[1]), changes)) < changes;
}

async function* sectionData(
  platform: Platform,
  { section, checkpoint, version, since }: PlannedSection,
  algorithms: readonly Algorithm[],
): AsyncGenerator<string> {
  const register = new VersionedRegister(platform, UK);
  const isFull = since === undefined || (await isWholeSmaller(register, section, [since, version]));
  yield sectionStart(section, isFull ? 'full' : 'incremental', checkpoint);

  const [ranges, eccs] = [new Ranges(), algorithms.map((algorithm) => new Ecc(algorithm))];
  const pages = isFull ? register.pages(section, version) : changedPages(register, section, [since, version]);
  for await (const text of pages) {
    const runs = runsIn(text);
    const lines = linesOf(section, runs);
    for (const ecc of eccs) ecc.add(lines);
    yield ranges.add(runs).map(entryXml).join('');
  }
  const values = new Map(eccs.map((ecc) => [ecc.algorithm, ecc.value()]));
  yield ranges.rest().map(entryXml).join('');
  yield algorithms.map((algorithm) => eccXml(algorithm, values.get(algorithm)!)).join('');

  if (isFull) await keepFullEccs(platform, section, version, values);
  else {
    const whole = await fullEccs(platform, section, version, algorithms, since);
    yield algorithms.map((algorithm) => fullEccXml(algorithm, checkpoint, whole.get(algorithm)!)).join('');
  }
  yield SECTION_END;
}

/** The `downloadResponse`, a page of the register at a time. */
export async function* answerOf(platform: Platform, { id, sections, algorithms }: Plan): AsyncGenerator<string> {
  yield responseStart(id);
  for (const planned of sections) {
    if (planned.isOmitted) yield omittedXml(planned.section, planned.checkpoint);
    else yield* sectionData(platform, planned, algorithms);
  }
  yield RESPONSE_END;
}
