"""For JupyterLab's server: let nothing delay a kernel's answer to a slider."""

import asyncio
from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection

MOMENT = 0.2  # seconds that a widget may keep the kernel busy before the page is told


class Connection(ZMQChannelsWebsocketConnection):
    """Sends each message at once, but for the "busy" of a widget that is answered in a moment.

    On "busy" JupyterLab fetches another icon for its tab and restyles the page, and on "idle"
    it undoes that. On a small machine this takes the processor from the run that is waited for.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._held: dict[str, asyncio.TimerHandle] = {}  # by the widget's request

    def connect(self) -> Any:
        self.websocket_handler.set_nodelay(True)  # or TCP waits to fill a packet
        return super().connect()

    def disconnect(self) -> Any:
        for timer in self._held.values():
            timer.cancel()
        return super().disconnect()

    def handle_outgoing_message(self, stream: str, outgoing_msg: list[Any]) -> None:
        send = super().handle_outgoing_message
        request, state = self._widget_status(outgoing_msg)
        if state == "busy":
            loop = asyncio.get_running_loop()
            self._held[request] = loop.call_later(MOMENT, send, stream, outgoing_msg)
            return
        if request in self._held:
            self._held.pop(request).cancel()
        send(stream, outgoing_msg)

    def _widget_status(self, message: list[Any]) -> tuple[str, str]:
        """If the message is a status about a widget's request: the request's id, and the state."""
        _, (_, header, parent, _, content, *_) = self.session.feed_identities(message)
        if self.session.unpack(header)["msg_type"] == "status":
            request = self.session.unpack(parent)
            if request.get("msg_type") == "comm_msg":
                return request["msg_id"], self.session.unpack(content)["execution_state"]
        return "", ""
