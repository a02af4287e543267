"""Sends a mail by smtplib, reads it by imaplib and poplib, and prints what it saw. Bytes travel as Latin-1."""

import imaplib
import json
import poplib
import smtplib
import ssl
import sys

HOST = "127.0.0.1"
given = json.load(sys.stdin)
address, secret, ports = given["address"], given["secret"], given["ports"]
message = given["message"].encode("latin-1")
tls = ssl.create_default_context(cafile=given["caFile"])

with smtplib.SMTP(HOST, ports["smtpPort"], local_hostname="client.test") as smtp:
    smtp.starttls(context=tls)
    smtp.login(address, secret)
    smtp.sendmail(address, [address], message, ["BODY=8BITMIME"])

with imaplib.IMAP4_SSL(HOST, given["port"], ssl_context=tls) as imap:
    imap.login(address, secret)
    exists = imap.select()[1][0]
    (uid,) = imap.uid("SEARCH", "UNSEEN")[1][0].split()
    by_imap = imap.uid("FETCH", uid, "(RFC822)")[1][0][1]
    unseen = imap.search(None, "UNSEEN")[1][0]
    imap.create("Kept")
    imap.uid("COPY", uid, "Kept")
    imap.append("Kept", r"(\Flagged)", None, message)
    imap.select("Kept")
    kept = [item[1] for item in imap.fetch("1:*", "(BODY.PEEK[])")[1] if isinstance(item, tuple)]

pop = poplib.POP3(HOST, ports["pop3Port"])
pop.stls(tls)
pop.user(address)
pop.pass_(secret)
stat = pop.stat()
by_pop = b"".join(line + b"\r\n" for line in pop.retr(1)[1])
top = b"".join(line + b"\r\n" for line in pop.top(1, 0)[1])
pop.dele(1)
pop.quit()

seen = dict(exists=exists, byImap=by_imap, unseen=unseen, kept=kept, stat=stat, byPop=by_pop, top=top)
json.dump(seen, sys.stdout, default=lambda data: data.decode("latin-1"))
