"""Asks the tools about a monitor that a test is driving."""

from daemon.alarms.settings import AlarmSettings
from daemon.messages.commands import Plan, Reply
from daemon.planning.asking import ask
from daemon.planning.situation import live_situation
from sensors.errors import InputError


def plan(rig, tool, *entries, **arguments):
    situation = live_situation(rig.monitor, rig.monitor.state(), AlarmSettings())
    return ask(rig.vessel, situation, tool, arguments | ({"entries": list(entries)} if entries else {}))


def answering(rig):
    """Stands in for the service, without its worker process."""

    def answer(command):
        if not isinstance(command, Plan):
            return rig.monitor.apply(rig.now, command)
        try:
            found = plan(rig, command.tool, **command.arguments)
        except InputError as refusal:
            return Reply(id=command.id, command="plan", ok=False, text=f"Refused: {refusal}")
        return Reply(id=command.id, command="plan", ok=True, text=found.text, data=found.model_dump(mode="json"))

    return answer
