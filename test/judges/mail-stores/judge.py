"""Reads and writes mail stores with Python's own library, and shares no code with Portico. Bytes are given as Latin-1."""
import email, email.policy, imaplib, json, mailbox, os, struct, sys, time


def text(data):
    return data.decode('latin1')


def imap(port, user, password):
    """Each folder's messages as a client sees them."""
    client = imaplib.IMAP4('127.0.0.1', port)
    client.login(user, password)
    folders = {}
    for line in client.list()[1]:
        if b'\\noselect' in line.lower():
            continue
        name = line.decode().split(' "/" ')[1].strip('"')
        count = int(client.select(f'"{name}"', readonly=True)[1][0])
        folders[name] = []
        for number in range(1, count + 1):
            facts = client.fetch(str(number), '(FLAGS INTERNALDATE)')[1][0]
            folders[name].append({
                'flags': sorted(flag.decode() for flag in imaplib.ParseFlags(facts) if flag != b'\\Recent'),
                'seconds': time.mktime(imaplib.Internaldate2tuple(facts)),
                'text': text(client.fetch(str(number), '(BODY.PEEK[])')[1][0][1]),
            })
    client.logout()
    return folders


def append(port, user, password, messages):
    client = imaplib.IMAP4('127.0.0.1', port)
    client.login(user, password)
    for folder, flags, seconds, message in messages:
        client.create(f'"{folder}"')
        client.literal = message.encode('latin1')
        # Its own append() would turn a lone CR into a line end.
        status, _ = client._simple_command('APPEND', f'"{folder}"', f'({flags})', imaplib.Time2Internaldate(seconds))
        assert status == 'OK'
    client.logout()


def maildir(path):
    top = mailbox.Maildir(path, create=False)
    boxes = {'INBOX': top, **{name: top.get_folder(name) for name in top.list_folders()}}
    return {name: sorted([m.get_date(), m.get_subdir(), m.get_flags()] for m in box) for name, box in boxes.items()}


def mbox(path):
    return [[m.get_from(), ''.join(sorted(m.get_flags()))] for m in mailbox.mbox(path, create=False)]


def write_mbox(path, messages):
    box = mailbox.mbox(path)
    for flags, given in messages:
        message = mailbox.mboxMessage(given.encode('latin1'))
        message.set_flags(flags)
        box.add(message)
    box.close()


def decoded(messages):
    """What a reader is shown of each message."""
    def unicode(value):
        return value and str(value).encode('utf-8', 'surrogateescape').decode('utf-8', 'replace')

    def parts(message):
        return [{
            'type': part.get_content_type(),
            'encoding': part['content-transfer-encoding'],
            'subject': unicode(part['subject']),
            'name': unicode(part.get_filename()),
            'content': None if part.is_multipart() else text(part.get_payload(decode=True)),
            'addresses': [[unicode(a.display_name), unicode(a.addr_spec)] for f in ('from', 'to') if part[f] for a in part[f].addresses],
            'dated': part['date'] is not None,
        } for part in message.walk()]

    return [parts(email.message_from_bytes(m.encode('latin1'), policy=email.policy.default)) for m in messages]


def next_index(path):
    index, box = (open(os.path.join(path, name), 'rb').read() for name in ('table_of_contents', 'mbox'))
    magic, count, mtime, *mystery = struct.unpack_from('>8l', index)
    at, records = 32, []
    for _ in range(count):
        size, offset, length, date, status, kind, spare = struct.unpack_from('>4lcc2s', index, at)
        records.append({
            'text': text(box[offset:offset + length]),
            'date': [date >> 9, date >> 5 & 15, date & 31],
            'marks': text(status + kind + spare),
            'strings': text(index[at + 20:at + size]),
        })
        at += size
    fresh = mtime == int(os.stat(os.path.join(path, 'mbox')).st_mtime)
    return {'magic': magic, 'fresh': fresh, 'mystery': mystery, 'rest': len(index) - at, 'records': records}


json.dump(globals()[sys.argv[1]](*json.load(sys.stdin)), sys.stdout)
