"""Every alert rule."""

from daemon.alarms.rules import equipment, floating, stability

RULES = (*stability.RULES, *floating.RULES, *equipment.RULES)
