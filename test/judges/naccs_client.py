"""Collects a NACCS mailbox with poplib, and prints what Python's email package makes of each result."""

import base64
import email
import email.policy
import json
import poplib
import sys

port, user, password = sys.argv[1:]
pop3 = poplib.POP3("127.0.0.1", int(port))
pop3.user(user)
pop3.pass_(password)
count, total = pop3.stat()
results = []
for number in range(1, count + 1):
    raw = b"".join(line + b"\r\n" for line in pop3.retr(number)[1])
    mail = email.message_from_bytes(raw, policy=email.policy.default)
    first, *files = [part for part in mail.walk() if not part.is_multipart()]
    results.append(
        {
            "listed": int(pop3.list(number).split()[2]),
            "size": len(raw),
            "defects": [str(defect) for part in mail.walk() for defect in part.defects],
            "subject": mail["subject"],
            "date": mail["date"].datetime.isoformat(),
            "lines": first.get_content().splitlines()[1:],
            "files": {part.get_filename(): base64.b64encode(part.get_payload(decode=True)).decode() for part in files},
        }
    )
pop3.quit()
print(json.dumps({"total": total, "results": results}))
