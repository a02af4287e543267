import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readXml } from '../../shared/platform/xml/read-xml.ts';
import { applicationOfDdf } from '../../shared/spdc/ddf/application.ts';
import { ddfNode, ddfOf, outline } from '../support/ddf.ts';

// GSMA RCC.14, version 7.0, as text. Where a page ended inside a listing, its conversion closed the open elements.
const specification = readFileSync(new URL('../../../shared/specs/gsma-spdc-v7.txt', import.meta.url), 'utf8');

/** The pages of the listing that starts so, and ends at a table's caption. */
function pagesOf(start: RegExp, caption: string) {
  const end = specification.lastIndexOf(`\n${caption}:`);
  const from = [...specification.slice(0, end).matchAll(start)].at(-1).index;
  return specification.slice(from, specification.lastIndexOf('```', end)).split(/```\s*```/);
}

const withoutLastEndTags = (page: string, count: number) => page.replace(new RegExp(`(</\\w+>\\s*){${count}}$`), '');

it("reproduces Table 23 from Table 21's description and Table 22's values", () => {
  const pages = pagesOf(/<\?xml/g, 'Table 21');
  const ddf = pages
    .with(0, withoutLastEndTags(pages[0], 2))
    .with(-2, withoutLastEndTags(pages.at(-2), 3).replace(/<\/Node>\s*(?=<Node>\s*<NodeName>Parameter4)/, ''))
    .join('')
    .replace('</node/>', '<node/>');
  const [first, second] = pagesOf(/<characteristic type="APPLICATION">/g, 'Table 23');
  const data = {
    Parameter1: 12,
    Node2: [
      { Parameter2: 35, Parameter3: [8, 17] },
      { Parameter2: 30, Parameter3: 1 },
    ],
    Node3: [{ Parameter4: [22, 4, 66] }],
  };
  expect(outline(applicationOfDdf(ddf, data))).toBe(outline(readXml(withoutLastEndTags(first, 3) + second)));
});

it("reproduces Table 19, whose object's root has no name", () => {
  const [fragment] = pagesOf(/<characteristic type="APPLICATION">/g, 'Table 19');
  const exempt = { Device_management_over_PS: false, Bearer_independent_protocol: false };
  const lists = { Exempted_service_list: exempt, Exempted_service_list_roaming: exempt };
  const leaves = Object.keys(exempt).map((name) => ddfNode(name, 'bool'));
  const nodes = Object.keys(lists).map((name) => ddfNode(name, 'node', 'ZeroOrOne', leaves.join('')));
  const ddf = ddfOf(ddfNode('3GPP_PS_data_off', 'node', 'ZeroOrOne', nodes.join('')), {
    root: '',
    identifier: 'urn:oma:mo:ext-3gpp-nas-config:1.0',
  });
  expect(outline(applicationOfDdf(ddf, { '3GPP_PS_data_off': lists }))).toBe(
    outline(readXml(fragment.replace('" urn:', '"urn:'))),
  );
});
