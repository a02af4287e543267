"""Makes the call on standard input with a client that zeep builds from the WSDL, over mutual TLS. Prints what came back."""
import json
import sys

import requests
import zeep
from zeep.plugins import HistoryPlugin

WSA = "{http://www.w3.org/2005/08/addressing}"

url, ca, cert, key = sys.argv[1:]
session = requests.Session()
session.trust_env = False
session.verify, session.cert = ca, (cert, key)
history = HistoryPlugin()
# No WsAddressingPlugin is given: zeep must see from the WSDL that it is needed.
client = zeep.Client(url + "?wsdl", transport=zeep.Transport(session=session), plugins=[history])

call = json.load(sys.stdin)
result = client.service[call["operation"]](**call["parameters"])
sent, received = history.last_sent["envelope"], history.last_received["envelope"]
print(json.dumps({
    "result": result,
    "envelope": sent.tag,
    "messageId": sent.findtext(f".//{WSA}MessageID"),
    "relatesTo": received.findtext(f".//{WSA}RelatesTo"),
    "action": received.findtext(f".//{WSA}Action"),
}))
