import { joinAccess } from '../../shared/platform/access.ts';
import type { SftpSpec } from '../../shared/platform/manifest.ts';
import { dueArea } from '../../shared/platform/tasks/due-rows.ts';
import { HOME_ACCESS, PUBLISHED_FOLDER } from '../../shared/porting/de/exchange/home-files.ts';
import { HomeTree } from '../../shared/porting/de/exchange/home-tree.ts';
import { findPeering, LOGIN_ID, PEER_REALM, PEERING_AREA } from '../../shared/porting/de/exchange/peerings.ts';
import { DE } from '../../shared/porting/de/service.ts';

export default {
  entry: 'functions/de/sftp.ts',
  access: joinAccess(HOME_ACCESS, { reads: [PEERING_AREA], writes: [dueArea(DE)], readsFiles: [PUBLISHED_FOLDER] }),
  users: LOGIN_ID,
  realm: PEER_REALM,
  async treeOf(platform, login) {
    const [, peer = '', operator = ''] = LOGIN_ID.exec(login) ?? [];
    const peering = await findPeering(platform.store, { operator, peer });
    return peering && new HomeTree(platform, { publisher: operator, reader: peer });
  },
} satisfies SftpSpec;
