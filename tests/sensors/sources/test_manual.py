import re

import pytest

from daemon.settings import load_settings
from sensors.decoders.nmea2000 import PGNS
from sensors.decoders.units import UNITS
from sensors.reading import QUANTITIES
from sensors.sources.running import check_sources
from sensors.sources.settings import SensorSettings, SourceSettings
from tests.folders import DOCS

MANUAL = (DOCS / "sensors.md").read_text("utf-8")
EXAMPLES = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_each_example_loads(example, tmp_path):
    (tmp_path / "keelwatch.toml").write_text(example, "utf-8")
    (tmp_path / "plc.password").write_text("secret")
    settings = load_settings(tmp_path / "keelwatch.toml")
    check_sources(settings)
    assert len(settings.sensor) == example.count("[[sensor]]")


def test_every_key_quantity_unit_and_pgn_is_in_the_manual():
    fields = SourceSettings.model_fields | SensorSettings.model_fields
    names = [*(field.alias or name for name, field in fields.items()), *QUANTITIES, *UNITS]
    assert [name for name in names if f"`{name}`" not in MANUAL] == []
    assert [pgn for pgn in PGNS if str(pgn) not in MANUAL] == []
