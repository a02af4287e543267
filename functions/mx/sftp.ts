import { joinAccess } from '../../shared/platform/access.ts';
import type { SftpSpec } from '../../shared/platform/manifest.ts';
import { findParticipant, PARTICIPANT_AREA } from '../../shared/porting/mx/reference/participants.ts';
import { MX } from '../../shared/porting/mx/service.ts';
import { PUBLISHED_READING } from './published.ts';
import { participantTree } from './tree.ts';

/** Participants download the hub's files by SFTP (section 1.2). */
export default {
  entry: 'functions/mx/sftp.ts',
  access: joinAccess(PUBLISHED_READING, { reads: [PARTICIPANT_AREA] }),
  users: /^\d{3}$/,
  treeOf: async (platform, id) =>
    (await findParticipant(platform.store, id)) && participantTree(platform, { role: 'party', service: MX, id }),
} satisfies SftpSpec;
