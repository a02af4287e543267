import type { Platform } from '../../platform/platform.ts';
import { scanMerged } from '../../platform/store/scan.ts';
import type { Row } from '../../platform/store/store.ts';
import type { Day } from '../../platform/time/zone.ts';
import { blocksAt } from './log/blocks.ts';
import { namedBy, pageOf, type Page } from './log/pages.ts';
import { readPage, shareOfPage } from './log/reader.ts';
import { OPEN_PARTITIONS } from './log/rows.ts';
import type { Entry, Facts, Finding } from './rules/log.ts';
import { proposalsFor, type Proposal } from './rules/proposals.ts';
import { leftTo, registerOf } from './rules/register.ts';
import { today } from './service.ts';
import { ruzBegan } from './settings.ts';

export interface Issue extends Finding {
  readonly proposals: readonly Proposal[];
}

export interface OpenPage {
  readonly page: Page;
  /** Absent for the blocks, which come first. */
  readonly mark?: Row<null>;
  readonly issues: readonly Issue[];
}

const BLOCKS: Page = '0000000000';

export const concerns = ({ entry, proposals }: Issue, operator: string): boolean =>
  entry.author === operator ||
  entry.text.toUpperCase().includes(operator) ||
  proposals.some((proposal) => proposal.operator === operator);

/** What is wrong in a share of the log. A lone record whose numbers have all moved on since is no longer worth settling. */
export function issuesIn(share: readonly Entry[], facts: Facts, day: Day): Issue[] {
  const { routes, lone, findings } = registerOf(share, facts);
  const claims = new Map(lone.map((claim) => [claim.entry, claim]));
  return findings.flatMap((finding): Issue[] => {
    const claim = finding.kind === 'lone' ? claims.get(finding.entry) : undefined;
    if (!claim) return [{ ...finding, proposals: [] }];
    return leftTo(claim, routes).length > 0 ? [{ ...finding, proposals: proposalsFor(claim, facts, day) }] : [];
  });
}

/** The pages that may have findings, from one on. A lone record is listed until it is settled, and anything else for the RUZ. */
export async function* openPages(platform: Platform, from = BLOCKS): AsyncGenerator<OpenPage> {
  const { store } = platform;
  const [blocks, day] = await Promise.all([blocksAt(platform), today(platform)]);
  const earliest = await ruzBegan(store, day);
  const isListed = ({ kind, entry }: Finding): boolean => kind === 'lone' || entry.day >= earliest;
  if (from === BLOCKS)
    yield { page: BLOCKS, issues: blocks.owners.findings.filter(isListed).map((one) => ({ ...one, proposals: [] })) };
  for await (const mark of scanMerged<null>(store, OPEN_PARTITIONS, { from, limit: 100 })) {
    const page = mark.key.sk;
    const issues = issuesIn(await shareOfPage(store, await readPage(store, page)), blocks, day);
    yield { page, mark, issues: issues.filter((one) => isListed(one) && pageOf(namedBy(one.entry)[0]!.from) === page) };
  }
}
