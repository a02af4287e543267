"""Reads each mail of a JSON list, in base64, with Python's own parser and vobject, and prints what they find."""

import base64
import email
import email.header
import email.policy
import email.utils
import hashlib
import json
import sys

import vobject


def part_of(part):
    found = {"type": part.get_content_type(), "mark": part["Chat-Content"], "name": part.get_filename()}
    if found["type"] == "application/json":
        found["json"] = json.loads(part.get_content())
    elif found["type"] == "text/vcard":
        card = vobject.readOne(part.get_content())
        card.validate()
        found["card"] = {name: [line.value for line in lines] for name, lines in card.contents.items()}
    elif found["type"] == "message/disposition-notification":
        found["fields"] = dict(part.get_payload(0).items())
    elif part.get_content_maintype() == "text":
        found["text"] = part.get_content()
    else:
        found["data"] = base64.b64encode(part.get_content()).decode()
        found["size"] = part.get_param("size", header="Content-Disposition")
    return found


def mail_of(encoded):
    mail = email.message_from_bytes(base64.b64decode(encoded), policy=email.policy.default)
    defects = [defect for part in mail.walk() for defect in part.defects]
    defects += [defect for part in mail.walk() for value in part.values() for defect in value.defects]
    # The newer parser keeps the space between two encoded words of a name, which RFC 2047 6.2 drops.
    named = email.utils.getaddresses([dict(mail.raw_items())["From"]])
    senders = [(str(email.header.make_header(email.header.decode_header(name))), address) for name, address in named]
    pair = f"{senders[0][1]}.{mail['To']}".lower()
    return {
        "defects": [repr(defect) for defect in defects],
        "headers": {name: str(value) for name, value in mail.items()},
        "from": senders,
        "date": mail["Date"].datetime.isoformat(),
        "type": mail.get_content_type(),
        "reference": mail.get_param("reference", header="Chat-Content"),
        "timeout": mail.get_param("timeout", header="Content-Disposition"),
        "tokenHash": base64.b64encode(hashlib.sha256(pair.encode()).digest()).decode(),
        "senderHash": hashlib.sha3_256(senders[0][1].encode()).hexdigest(),
        "parts": [part_of(part) for part in (mail.iter_parts() if mail.is_multipart() else [mail])],
    }


json.dump([mail_of(one) for one in json.load(sys.stdin)], sys.stdout)
