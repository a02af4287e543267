import { listenToFolder } from '../../../shared/mail/folders/bell.ts';
import { BadCommand } from '../../../shared/mail/imap/tokens.ts';
import { readSettings } from '../../../shared/mail/settings.ts';
import { Hangup } from '../wire.ts';
import { no, type Command } from './session.ts';

const MAINTENANCE = no('UNAVAILABLE', 'The server is being maintained.');

/** RFC 2177. This process's changes show at once, and another's at the next look. */
export const idleCommand: Command = {
  state: 'in',
  updates: 'all',
  async run({ client, profile, selection, isDocomo }, tokens) {
    tokens.end();
    const { wire } = client;
    const { platform, limits } = client.visit.office;
    const isClosed = async (): Promise<boolean> => isDocomo && (await readSettings(platform.store)).maintenance;
    if (await isClosed()) return MAINTENANCE;
    let isDue = true;
    const look = (): void => ((isDue = true), wire.nudge());
    const polling = setInterval(look, limits.pollMs);
    const stopListening = selection && listenToFolder(platform.host, selection.folder.id, look);
    client.allowSilence(limits.idleMs);
    wire.write(`+ ${profile.words('Idling.')}\r\n`);
    try {
      while (!wire.hasLine) {
        if (!isDue) await wire.wait();
        if (!isDue) continue;
        isDue = false;
        if (await isClosed()) return MAINTENANCE;
        await client.renew();
        await selection?.update(true);
        await wire.flush();
      }
      if ((await client.command(limits.commandBytesBeforeLogin)).trim().toUpperCase() === 'DONE') return;
      throw isDocomo ? new Hangup('Only DONE ends IDLE.') : new BadCommand('Only DONE ends IDLE.');
    } finally {
      clearInterval(polling);
      stopListening?.();
      client.allowSilence(limits.imapMs);
    }
  },
};
