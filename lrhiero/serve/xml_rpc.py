"""XML-RPC calls and answers, with limits that the standard library's reader lacks."""

import re
from typing import Any
from xml.parsers import expat
from xmlrpc.client import Error, Fault, Unmarshaller, dumps

from lrhiero.serve.settings import MAX_XML_DEPTH

# The codes of xmlrpc-c, on which Moses's server stands.
INTERNAL, TYPE, PARSE, NO_SUCH_METHOD, REFUSED, LIMIT_EXCEEDED = -500, -501, -503, -506, -507, -509

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_MAX_ELEMENTS = 10_000


def read_call(body: bytes) -> tuple[str, tuple[Any, ...]]:
    """The method's name and its arguments."""
    values, parser = Unmarshaller(), expat.ParserCreate()
    depth = elements = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, elements
        if not depth and tag != "methodCall":
            raise Fault(PARSE, "The document is not a methodCall")
        depth, elements = depth + 1, elements + 1
        if depth > MAX_XML_DEPTH:
            raise Fault(LIMIT_EXCEEDED, f"The XML is nested over {MAX_XML_DEPTH} deep")
        if elements > _MAX_ELEMENTS:
            raise Fault(LIMIT_EXCEEDED, f"The XML has over {_MAX_ELEMENTS} elements")
        values.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        values.end(tag)

    def refuse_entities(*_: object) -> None:
        raise Fault(PARSE, "A call may have no DOCTYPE")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = values.data, refuse_entities
    values.xml(None, None)  # type: ignore[arg-type]  # The parser decodes the text.
    try:
        parser.Parse(body, True)
        if (method := values.getmethodname()) is None:
            raise Fault(PARSE, "The call has no methodName")
        return method, values.close()
    except expat.ExpatError as error:
        raise Fault(PARSE, f"Invalid XML: {error}") from None
    except Fault as fault:
        if fault.faultCode in (PARSE, LIMIT_EXCEEDED):
            raise
    except (Error, ValueError, TypeError, LookupError, ArithmeticError):
        pass
    raise Fault(PARSE, "The call's values are not valid XML-RPC")


def write_answer(value: Any) -> bytes:
    text = dumps(value if isinstance(value, Fault) else (value,), methodresponse=True)
    return _NOT_IN_XML.sub("\ufffd", text).encode()
