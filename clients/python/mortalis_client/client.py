"""The client."""

from typing import Self

from mortalis_client.alerts import warn_of_answer
from mortalis_client.answer import Answer, read_answer
from mortalis_client.encoding import plain_fields, to_json
from mortalis_client.routes import Routes
from mortalis_client.saving import Origin
from mortalis_client.transport import Request, Transport


class Client(Routes):
    """A connection to a mortalis service, with one method for each route."""

    def __init__(
        self,
        url: str = "http://127.0.0.1:8000",
        *,
        api_key: str | None = None,
        timeout: float = 300.0,
        retries: int = 8,
    ) -> None:
        self._transport = Transport(url, api_key, timeout, retries)

    def run(self, path: str, /, **fields: object) -> Answer:
        """Run the method at a path."""
        request = Request(path, to_json(plain_fields(fields)))
        origin = Origin(lambda query: self._transport.post(request, query).content)
        answer = read_answer(self._transport.post(request).having("summary", "method"), origin)
        warn_of_answer(answer)
        return answer

    def close(self) -> None:
        """Close the open connections."""
        self._transport.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
