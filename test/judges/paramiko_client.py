"""Uploads a file with paramiko, waits for its log, and fetches one more file. Prints the log."""

import io
import sys
import time

import paramiko

port, known_hosts, user, key_file, upload, directory, remote, local = sys.argv[1:]
name = upload.rsplit("/", 1)[-1]

with paramiko.SSHClient() as ssh:
    ssh.load_host_keys(known_hosts)
    ssh.connect("127.0.0.1", int(port), user, key_filename=key_file, allow_agent=False, look_for_keys=False)
    sftp = ssh.open_sftp()
    sftp.chdir(directory)
    # It confirms the upload by a stat.
    sftp.put(upload, name)
    for _ in range(600):
        if name not in sftp.listdir():
            break
        time.sleep(0.05)
    log = io.BytesIO()
    sftp.getfo(name.replace(".UPD", ".LOG"), log)
    # It asks for the whole file before it reads any.
    sftp.get(remote, local)
    sys.stdout.write(log.getvalue().decode())
