"""Flask writes its JSON as every other export is written."""

from typing import Any

import orjson
from flask import Response
from flask.json.provider import JSONProvider

from service.exports.json_text import to_json


class AnswerProvider(JSONProvider):
    """Makes Flask answer with `to_json`."""

    def dumps(self, obj: Any, **_: Any) -> str:
        return to_json(obj).decode()

    def loads(self, s: str | bytes, **_: Any) -> Any:
        return orjson.loads(s)

    def response(self, *args: Any, **kwargs: Any) -> Response:
        result = self._prepare_response_obj(args, kwargs)
        return Response(to_json(result), mimetype="application/json")
