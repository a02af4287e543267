"""Reads the mails whose paths are given, as 7-bit mail, and prints what Python's email package finds in each."""
import base64
import json
import sys
from email import message_from_string, policy


def read(path):
    with open(path, encoding="ascii") as file:
        mail = message_from_string(file.read(), policy=policy.strict)
    return {
        "subject": mail["Subject"],
        "names": [mail[field].addresses[0].display_name for field in ("From", "To")],
        "automatic": mail["Auto-Submitted"],
        "inReplyTo": mail["In-Reply-To"],
        "defects": [str(defect) for part in mail.walk() for value in part.values() for defect in value.defects],
        "text": mail.get_body(("plain",)).get_content(),
        "files": {one.get_filename(): base64.b64encode(one.get_content()).decode() for one in mail.iter_attachments()},
    }


print(json.dumps([read(path) for path in sys.argv[1:]]))
