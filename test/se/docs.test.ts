import { expect, it } from 'vitest';
import { diagramOf } from '../../shared/porting/flow.ts';
import { CAUSES, REFUSALS } from '../../shared/porting/se/causes.ts';
import { flows } from '../../shared/porting/se/flows.ts';
import { WAYS } from '../../shared/porting/se/rules/addressing.ts';
import { LABEL_NAMES, MESSAGES } from '../../shared/porting/se/wire/messages.ts';

const rows = (entries: string[][]) => entries.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const listed = (kinds: readonly string[]) => (kinds.length > 3 ? 'any' : kinds.join(', '));

const messages = Object.entries(MESSAGES).map(([type, { title, body }]) => [
  type,
  title,
  WAYS[type] ? `${listed(WAYS[type].from)} to ${listed(WAYS[type].to)}` : 'from the hub',
  Object.entries(body.shape)
    .filter(([name]) => !LABEL_NAMES.includes(name))
    .map(([name, schema]) => `\`${name}\`${schema.safeParse(undefined).success ? '?' : ''}`)
    .join(', '),
]);

const page = `# Swedish messages

A reference for [Sweden](sweden.md), made from the schemas and the flow tables. \`npx vitest run test/se/docs -u\` writes it again.

## Parameters

After its type, every frame has the label: ${LABEL_NAMES.map((name) => `\`${name}\``).join(', ')}.
P3, P10, P11 and Z1 may leave the two numbers empty. \`?\` marks an optional parameter. The hub also sends K3, K4 and Z1.

| Type | Meaning | Way | After the label, in order |
| --- | --- | --- | --- |
${rows(messages)}

## Causes

A cause from the hub is one of these names, a colon, the sentence, and sometimes a detail.

| In Z1 | Sentence |
| --- | --- |
${rows(Object.entries(REFUSALS).map(([name, { en }]) => [`\`${name}\``, en]))}

| In L3, L4 and Q4 | Sentence |
| --- | --- |
${rows(Object.entries(CAUSES).map(([name, sentence]) => [`\`${name}\``, sentence]))}

## Flows

${flows.map((flow) => `### ${flow.name}\n\n\`\`\`mermaid\n${diagramOf(flow)}\n\`\`\``).join('\n\n')}
`;

it('docs/sweden-reference.md is up to date', () => expect(page).toMatchFileSnapshot('../../docs/sweden-reference.md'));
