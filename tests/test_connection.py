"""What the server of `course_lib lab` passes on from a kernel to the page."""

import asyncio
import json
from unittest import mock

import pytest
from jupyter_client.session import Session

from course_lib.commands import nodelay

SESSION = Session()
MOVE, OTHER_MOVE, CELL = map(SESSION.msg, ("comm_msg", "comm_msg", "execute_request"))
PAUSE, CLOSE = "pause", "close"


def status(state, request):
    return SESSION.serialize(SESSION.msg("status", {"execution_state": state}, request))


def passed_on(*events):
    """The states that the page is told, with "answer" for any other message."""
    sent = []

    def send(_self, _stream, message):
        sent.append(json.loads(message[-1]).get("execution_state", "answer"))

    async def play():
        connection = nodelay.Connection(session=SESSION)
        for event in events:
            if event == PAUSE:
                await asyncio.sleep(0.01)
            elif event == CLOSE:
                connection.disconnect()
            else:
                connection.handle_outgoing_message("iopub", event)
        await asyncio.sleep(0.01)

    plain = nodelay.ZMQChannelsWebsocketConnection
    with (
        mock.patch.object(nodelay, "MOMENT", 0),
        mock.patch.object(plain, "handle_outgoing_message", send),
        mock.patch.object(plain, "disconnect"),
    ):
        asyncio.run(play())
    return " ".join(sent)


ANSWER = SESSION.serialize(SESSION.msg("comm_msg", {}, MOVE))


@pytest.mark.parametrize(
    ("events", "told"),
    [
        ([status("busy", MOVE), ANSWER, status("idle", MOVE)], "answer idle"),
        ([status("busy", MOVE), PAUSE, ANSWER, status("idle", MOVE)], "busy answer idle"),
        ([status("busy", CELL), status("idle", CELL)], "busy idle"),
        ([status("busy", MOVE), status("idle", OTHER_MOVE)], "idle busy"),
        ([status("starting", None)], "starting"),
        ([status("busy", MOVE), CLOSE], ""),
    ],
)
def test_only_the_busy_of_a_quick_widget_is_left_out(events, told):
    assert passed_on(*events) == told
