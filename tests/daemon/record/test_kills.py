from daemon.record.reading.catalogue import open_catalogue
from daemon.record.reading.replay import replay
from tests.daemon.record.kills import Kills, Witness
from tests.daemon.record.ship import barge_files
from tests.mosquitto import Mosquitto


def test_the_real_daemon_killed_under_load_loses_no_published_event_and_replays_the_same(tmp_path):
    (tmp_path / "tanks").mkdir()
    for name, data in (barge_files() | {"light.toml": b'format = 1\nname = "Light"\n'}).items():
        (tmp_path / name).write_bytes(data)

    def load(tenth):
        return [("attitude", {"roll_deg": tenth % 7 / 10}), ("tank/centre", {"level_m": 1.0})]

    with Mosquitto(tmp_path) as broker, Witness(broker.port, "barge", load) as witness:
        kills = Kills(tmp_path, tmp_path / "light.toml", broker.url, tmp_path / "data", witness, seed=1)
        kills.kill_at_work(within_s=0.5)
        kills.kill_while_recovering()
        kills.kill_at_work(within_s=0.5)
    assert witness.events
    assert {comparison.differences for comparison in replay(open_catalogue(tmp_path / "data"))} == {0}
