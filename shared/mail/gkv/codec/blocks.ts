/** The text blocks of section 3.2.2. Senders match on their wording, so its slips stay. */
export const BLOCKS = {
  C0: 'Die Nachricht entspricht dem geforderten Aufbau und kann im Fachverfahren verarbeitet werden.',
  C1: 'Diese E-Mail enthält keine Anhänge.',
  C2: 'Diese E-Mail enthält zu viele Anhänge. Es wurden nur die in der Rückmeldung aufgeführten Dateien verarbeitet; der oder die weiteren Anhänge wurden nicht verarbeitet und gelöscht.',
  C3: 'Diese E-Mail enthält eine nicht unterstützte Kodierung.',
  C4: 'Diese E-Mail enthält nur einen Anhang. Es fehlte der Auftragsatz oder die Dateinamen konnten nicht zugeordnet werden.',
  C5: 'Diese E-Mail enthält nur einen Anhang. Es fehlten die Nutzdaten oder die Dateinamen konnten nicht zugeordnet werden.',
  C6: 'Diese E-Mail enthält mindestens einen Anhang, der nicht der Vorgabe entspricht.',
  C7: 'Diese E-Mail enthält einen Auftragsatz, der fehlerhafte Informationen zur Weiterverarbeitung ausweist.',
  C8: 'Die Adressinformationen im Auftragsatz verweisen auf eine nicht bekannte Annahmestelle der Krankenkassen.',
  C9: 'In der E-Mail ist für den Auftragsatz kein gültiger MIME-Type angegeben.',
  C10: 'Der Auftragsatz ist beschädigt oder entspricht nicht der vorgegebenen Länge (348 Byte).',
  C11: 'Keine der gesendeten Dateien kann als Auftragsatz erkannt werden.',
  C12: 'In der E-Mail ist für die Nutzdaten kein gültiger MIME-Type angegeben.',
  C13: 'Keine der gesendeten Dateien konnte als Nutzdaten erkannt werden.',
  C14: 'Die Dateinamen der übermittelten Daten entsprechen nicht den Vorgaben oder stimmen nicht überein.',
  C15: 'Diese E-Mail entspricht nicht den Vorgaben. In der Betreffzeile fehlt die Betriebsnummer des Absenders.',
  C16: 'Diese E-Mail entspricht nicht den Vorgaben. In der Betreffzeile fehlt das Institutionskennzeichen des Absenders.',
  C17: 'Diese E-Mail entspricht nicht den Vorgaben. In der Betreffzeile fehlt die Betriebsnummer oder das Institutionskennzeichen des Absenders.',
  C18: 'Das E-Mail wurde an eine falsche E-Mail Adresse gesendet. Die Nachricht wird nicht weitergeleitet.',
  C19: 'Die im Betreff vermerkte Betriebsnummer ist leider nicht zum E-Mailverfahren zugelassen. Bitte melden Sie sich für die Teilnahme am Datenaustauschverfahren an, bevor sie weitere Dateien senden.',
  C20: 'Das im Betreff vermerkte Institutionskennzeichen ist leider nicht zum E-Mailverfahren zugelassen. Bitte melden Sie sich für die Teilnahme am Datenaustauschverfahren an, bevor sie weitere Dateien senden.',
  C21: 'Die im Betreff vermerkte Betriebsnummer oder das im Betreff vermerkte Institutionskennzeichen ist leider nicht zum E-Mailverfahren zugelassen. Bitte melden Sie sich für die Teilnahme am Datenaustauschverfahren an, bevor sie weitere Dateien senden.',
  C98: 'Sollte der Fehler erneut auftreten, wenden Sie sich bitte an die Supporthotline ihres Softwarepartners Entgeltabrechnung.',
  C99: 'Die Nachricht kann nicht verarbeitet werden.',
} as const;

export type Block = keyof typeof BLOCKS;
export const BLOCK_CODES = Object.keys(BLOCKS) as Block[];
