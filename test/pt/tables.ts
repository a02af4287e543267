// The tables of section 5.1, typed again apart from the product's. `?` marks an optional parameter, and `~` a
// mandatory one that has no value in some flows. Whatever a table lacks is N/A.

const NOTES = 'Observacoes? Auxiliar1? Auxiliar2? Auxiliar3? Auxiliar4? Auxiliar5? Auxiliar6?';
const contact = (role) => `NomeContacto${role}? TelefoneContacto${role}? FaxContacto${role}? EmailContacto${role}?`;
const RANGE = 'NumTelefoneInicial NumTelefoneFinal';
const PBX = 'NumTelefonePrincipalPPCA?';
const COUNT = 'NumTotalPedidos NumeroSequencial';
const ALL = 'IDdoador IDdetentor IDreceptor';
const IN = 'NumeroOrdemER IDprocesso IDmensagemAntecessora NumeroOrdemPrestador';
const OUT = `${IN} IDmensagem`;
const REQUEST = `${COUNT} ${contact('Receptor')} NomeCliente TipoDocIDcliente? DocIDcliente? TipoNumero ${RANGE}
  InfoFacturacao? DataHoraPortacao1 DataHoraPortacao2 DataHoraPortacao3 ${NOTES}`;
const FIXED = `${REQUEST} MoradaCliente LocalidadeCliente CodPostalCliente ${PBX} AccaoCoordenada`;
const MOBILE = `${REQUEST} SIMcliente MoradaCliente? LocalidadeCliente? CodPostalCliente? Facilidades`;
const NRNS = 'NRNactual~ NRNnovo~';
const MOVE = `${OUT} ${COUNT} ${ALL} ${contact('Receptor')} ${contact('Detentor')} TipoNumero ${PBX} ${RANGE} ${NRNS}
  InfoFacturacao? DataHoraPortacaoAcordada TipoAccaoNRN ${NOTES}`;
const REJECTION = `${COUNT} TipoNumero ${PBX} ${RANGE} ${NRNS} InfoFacturacao? CodigoErro DescricaoErro ${NOTES}`;

const tables = (lists: Record<string, string>) =>
  Object.fromEntries(
    Object.entries(lists).map(([type, list]) => [
      type,
      Object.fromEntries(`DataHoraMensagem ${list}`.split(/\s+/).map((word) => /(\w+)(.?)/.exec(word).slice(1))),
    ]),
  );

export const TO_THE_RE = tables({
  '001': `NumeroOrdemPrestador ${FIXED} NRNnovo`,
  '001 mobile': `NumeroOrdemPrestador ${MOBILE} NRNnovo`,
  '002': `NumeroOrdemPrestador ${PBX} ${RANGE} DataTerminacao ${NOTES}`,
  '003': `NumeroOrdemPrestador TipoNumero ${PBX} ${RANGE} NRNnovo InfoFacturacao? DataHoraAlteracaoNRN AlteracaoUrgente ${NOTES}`,
  '005': `${IN} ${COUNT} ${contact('Detentor')} DataHoraPortacaoAcordada ${NOTES}`,
  '008': `${IN} IDreceptor`,
  '009': 'NumeroOrdemER NumeroOrdemPrestador IDdetentor',
  '011': IN,
  '012': `NumeroOrdemER NumeroOrdemPrestador ${NOTES}`,
  '013': IN,
  '015': 'NumeroOrdemER IDprocesso IDmensagemAntecessora',
  '016': `NumeroOrdemPrestador IDdoador? IDdetentor? IDreceptor? TipoNumero? NumTelefoneInicial? NumTelefoneFinal?
    NRNactual? DataHoraInicial? DataHoraFinal? TipoRelatorioRequest?`,
  '018': `${IN} ${REJECTION}`,
});

const FROM_THE_RE = tables({
  '001': `${OUT} ${ALL} ${FIXED} ${NRNS} TipoAccaoNRN`,
  '001 mobile': `${OUT} ${ALL} ${MOBILE} ${NRNS} TipoAccaoNRN`,
  '004': `${IN}~`,
  '005': MOVE,
  '006': `${OUT} IDdoador IDdetentor ${PBX} ${RANGE} NRNactual DataTerminacao DataRetorno TipoAccaoNRN ${NOTES}`,
  '007': `${OUT} IDdetentor ${PBX} ${RANGE} NRNactual NRNnovo InfoFacturacao? DataHoraAlteracaoNRN AlteracaoUrgente
    TipoAccaoNRN ${NOTES}`,
  '010': MOVE,
  '011': `${OUT} Listaprestadores~`,
  '012': `${OUT} ${PBX} ${RANGE} ${NRNS} InfoFacturacao? ${NOTES}`,
  '013': `${OUT} Listaprestadores~`,
  '014': 'NumeroOrdemER IDprocesso IDmensagem',
  // The specification leaves this one to the Reference Entity.
  '017': `${OUT} TipoRelatorioRequest Ficheiro NumRegistos`,
  '018': `${OUT} ${ALL} ${REJECTION}`,
  '019': `NumeroOrdemER? IDprocesso~ IDmensagemAntecessora~ NumeroOrdemPrestador~ ${PBX} NumTelefoneInicial~
    NumTelefoneFinal~ NRNactual? NRNnovo? CodigoErro DescricaoErro ${NOTES}`,
});

/** How a message from the hub departs from its table. */
export function departuresOf({ CodigoMensagem: type, ...fields }: Record<string, string>) {
  const table = FROM_THE_RE[type === '001' && fields.TipoNumero === '01' ? '001 mobile' : type];
  const lacks = ([name, mark]) => (mark === '' ? !fields[name] : mark === '~' && fields[name] === undefined);
  return [
    ...Object.keys(fields).flatMap((name) => (name in table ? [] : [`${type} has ${name}`])),
    ...Object.entries(table).flatMap((entry) => (lacks(entry) ? [`${type} lacks ${entry[0]}`] : [])),
  ];
}
