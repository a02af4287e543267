import { joinAccess } from '../../shared/platform/access.ts';
import type { FrameEnd } from '../../shared/platform/frames.ts';
import type { LinkSpec, SftpSpec } from '../../shared/platform/manifest.ts';
import { outboxArea } from '../../shared/platform/outbox.ts';
import type { CountryDefinition } from './definition.ts';
import { deciding } from './grants.ts';
import { linkOf } from './link.ts';
import { MailboxTree } from './mailbox-tree.ts';

/** Messages that come back to back need no HTTP around them: they also go over TLS, and as files by SFTP. */
export function frameTransports(definition: CountryDefinition, frameEnd: FrameEnd): { link: LinkSpec; sftp: SftpSpec } {
  const { service, entry } = definition;
  const access = joinAccess(deciding(definition), { writes: [outboxArea(service)] });
  return {
    link: { entry, access, open: (platform) => linkOf(platform, definition, frameEnd) },
    sftp: {
      entry,
      access,
      users: new RegExp(`^${service}-[\\w-]{1,64}$`),
      userPrefix: `${service}-`,
      treeOf: async (platform, party) =>
        new MailboxTree(platform, definition, linkOf(platform, definition, frameEnd), party),
    },
  };
}
