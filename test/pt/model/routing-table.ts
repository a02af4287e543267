import type { Message } from '../../support/portugal.ts';

/** What a provider that takes part in no flow knows, from the broadcasts alone (section 3.2.4). */
export class RoutingTable {
  readonly #changes = new Map<string, { at: string; from: number; to: number; nrn: string }>();

  hear(message: Message) {
    const { CodigoMensagem: type, NumeroOrdemER, NumTelefoneInicial, NumTelefoneFinal, NRNnovo: nrn } = message;
    const key = `${NumeroOrdemER} ${NumTelefoneInicial}`;
    if (type === '012') this.#changes.delete(key);
    if (!['005', '007', '010'].includes(type)) return;
    const planned = message.DataHoraPortacaoAcordada ?? message.DataHoraAlteracaoNRN;
    const at = type === '010' && message.DataHoraMensagem < planned ? message.DataHoraMensagem : planned;
    this.#changes.set(key, { at, from: Number(NumTelefoneInicial), to: Number(NumTelefoneFinal), nrn });
  }

  /** Undefined for a number that is with its donor. */
  nrnOf(number: string, now: string) {
    const past = [...this.#changes.values()].filter(
      ({ at, from, to }) => at <= now && from <= +number && +number <= to,
    );
    return past.sort((a, b) => a.at.localeCompare(b.at)).at(-1)?.nrn || undefined;
  }
}
