"""A provider that zeep makes from the hub's WSDLs. It reads a task on standard input, and prints what it found as JSON."""
import json
import sys

import requests
import zeep
from lxml import etree
from zeep.helpers import serialize_object

task = json.load(sys.stdin)
session = requests.Session()
session.auth = (task["code"], task["secret"])
transport = zeep.Transport(session=session)
service = zeep.Client(task["url"] + "/uk/D-reference-point/Download?wsdl", transport=transport).service


def download(request):
    try:
        return serialize_object(service.DownloadOperation(**request))
    except zeep.exceptions.Fault as fault:
        return {"element": fault.detail[0].tag, "messageId": fault.detail[0].findtext("messageId")}


def answer(envelope):
    """Reads a notification by the other WSDL, and writes its response."""
    client = zeep.Client(task["url"] + "/uk/schemas/notify.wsdl")
    operation = client.service._binding.get("NotifyOperation")
    request = operation.input.deserialize(etree.fromstring(envelope.encode()))
    response = operation.output.serialize(ID=request.ID, Count=len(request.notify))
    return {"request": serialize_object(request), "response": etree.tostring(response.content).decode()}


print(json.dumps([*map(download, task.get("downloads", [])), *map(answer, task.get("notifications", []))]))
