import type { Command } from 'commander';
import { Problem } from '../../shared/platform/http/problem.ts';
import { XmlError } from '../../shared/platform/xml/read-xml.ts';
import { decodeXml } from '../../shared/platform/xml/soap.ts';
import { MAX_DDF_CHARACTERS, readDdf } from '../../shared/spdc/ddf/read-ddf.ts';
import { CommandError, findHub, hubOption } from '../api.ts';
import { readNamedFile } from '../import-file.ts';
import { inTenant, tenantOption } from './tenant.ts';

interface Options {
  readonly data?: string;
  readonly tenant: string;
  readonly app?: string;
}

const MAX_VALUES_BYTES = 1_000_000;

/** Reads a file in the encoding that it declares or marks, and names the file in any fault. */
async function readWith<T>(path: string, maxBytes: number, noun: string, parse: (text: string) => T): Promise<T> {
  const { bytes } = await readNamedFile(path, maxBytes, noun);
  try {
    return parse(decodeXml(bytes).replace(/^\ufeff/, ''));
  } catch (error) {
    if (!(error instanceof XmlError || error instanceof Problem || error instanceof SyntaxError)) throw error;
    throw new CommandError(`${path} cannot be used as ${noun}: ${error.message}`);
  }
}

async function importDdfCommand(path: string, values: string | undefined, options: Options): Promise<void> {
  const { ddf, identifier } = await readWith(path, MAX_DDF_CHARACTERS, 'a description', (text) => ({
    ddf: text,
    ...readDdf(text),
  }));
  const appId = options.app ?? identifier;
  if (!appId) throw new CommandError(`${path} does not name its management object. Give its identifier with --app.`);
  const data = values && (await readWith<unknown>(values, MAX_VALUES_BYTES, 'a file of JSON values', JSON.parse));
  const admin = await findHub(options.data);
  const route = inTenant(`/spdc/apps/${encodeURIComponent(appId)}/description`, options.tenant);
  process.stdout.write(await (await admin.request('PUT', route, { ddf, data })).text());
  console.error(`Saved as the template of ${appId}.`);
}

export function addImportDdf(spdc: Command): void {
  spdc
    .command('import-ddf')
    .description("Set an app's template from its OMA DM description, and print the template.")
    .argument('<DDF>', 'the description of one management object')
    .argument('[VALUES]', "JSON that mirrors the object's tree (default: only the description's defaults)")
    .option('--app <ID>', 'the identifier, for a description that has none')
    .addOption(tenantOption())
    .addOption(hubOption())
    .action(importDdfCommand);
}
