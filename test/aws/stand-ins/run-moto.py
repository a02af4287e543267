"""Starts moto with its state machines running, and mends what keeps them from running side by side."""

import copy
import functools
import gc
import logging
import threading
import time

import boto3
from antlr4.RuleContext import RuleContext
from moto import backends
from moto.core import responses
from moto.core.config import default_user_config
from moto.server import main
from moto.sqs.models import SQSBackend
from moto.stepfunctions.models import StateMachine
from moto.stepfunctions.parser.asl.component.common.path import result_path
from moto.stepfunctions.parser.asl.parse.asl_parser import AmazonStateLanguageParser
from moto.stepfunctions.parser.asl.parse.preprocessor import Preprocessor
from moto.stepfunctions.parser.asl.utils import json_path
from moto.stepfunctions.parser.models import StepFunctionsParserBackend

default_user_config["stepfunctions"]["execute_state_machine"] = True

# Each start copies the machine with its executions, whose locks cannot be copied: the second start would fail.
StateMachine.__deepcopy__ = lambda machine, _memo: copy.copy(machine)

# A token is looked for in every execution, and one that is still starting has nowhere to look.
all_executions = StepFunctionsParserBackend._get_executions
StepFunctionsParserBackend._get_executions = lambda *args: [
    execution for execution in all_executions(*args) if getattr(execution.exec_worker, "env", None)
]

# Each task makes a client in its own thread, which is slow, and which boto3 does not allow two threads at once.
make_client, clients, clients_lock = boto3.client, {}, threading.Lock()


@functools.wraps(make_client)
def shared_client(**options):
    key = (options["service_name"], options["region_name"])
    with clients_lock:
        if key not in clients:
            clients[key] = make_client(**options)
        return clients[key]


boto3.client = shared_client

# A definition is parsed for each machine and again for each execution, which is slow.
parse = AmazonStateLanguageParser.parse
tree_of = functools.cache(lambda definition: parse(definition)[1])
AmazonStateLanguageParser.parse = staticmethod(
    lambda definition: (Preprocessor().visit(tree_of(definition)), tree_of(definition))
)
RuleContext.getText = functools.cache(RuleContext.getText)

# Each use of a JSONPath builds a parser's tables anew, which would be most of moto's work.
for module in (json_path, result_path):
    module.parse = functools.cache(module.parse)

# Each request lists moto's folders and its handler's methods again.
services = frozenset(backends.list_of_moto_modules())
backends.list_of_moto_modules = lambda: services
responses.method_names_from_class = functools.cache(responses.method_names_from_class)

# To learn how long a queue keeps a message, it counts the queue's messages, for each one that is received.
SQSBackend.is_message_valid_based_on_retention_period = lambda backend, name, message: (
    backend.get_queue(name).message_retention_period + message.sent_timestamp / 1000 > time.time()
)

logging.getLogger("werkzeug").setLevel(logging.WARNING)
gc.freeze()

main()
