import type { AnswerOf } from '../../client/client.ts';
import { MAX_PAGE_ITEMS } from '../../shared/platform/http/page.ts';
import type { Api } from '../api.ts';

type Page = AnswerOf<'GET /uk/sections'>;

/** Every Section with records that the caller may read. */
export async function listSections(hub: Api): Promise<Page['sections']> {
  const sections: Page['sections'] = [];
  for (let after = ''; ;) {
    const page = await hub.call<Page>('GET', `/uk/sections?limit=${MAX_PAGE_ITEMS}${after}`);
    sections.push(...page.sections);
    if (!page.next) return sections;
    after = `&after=${page.next}`;
  }
}
