import pytest

from daemon.vessel.condition import load_condition
from physics.loading import Contents, SideArea, Weight
from sensors.errors import InputError
from tests.daemon.vessel.box import TANK, soundings, vessel

WEIGHT = '[[weight]]\nname = "Cargo"\nmass_t = 100\nx_m = 15\nz_m = 2\n'


@pytest.fixture
def condition(tmp_path):
    def read(text, ship=""):
        (tmp_path / "trip.toml").write_text(text)
        return load_condition(tmp_path / "trip.toml", vessel(ship + TANK, t_csv=soundings()))

    return read


@pytest.mark.parametrize(
    "amount", ["mass_t = 9.6", "volume_m3 = 12", "percent = 25", "level_m = 0.5", "ullage_m = 1.5"]
)
def test_contents_may_be_given_in_any_measure(condition, amount):
    contents = condition(f'[tank.t]\n{amount}\ndensity_t_m3 = 0.8\nfree_surface = "max"').tanks["t"]
    assert contents == Contents(pytest.approx(9.6), 0.8, True)


def test_what_is_left_out_is_empty_or_usual(condition):
    loading = condition(WEIGHT + "[[side_area]]\narea_m2 = 30\nz_m = 6")
    assert (loading.name, loading.tanks, loading.water_density_t_m3, loading.icing) == ("trip", {}, 1.025, 0)
    assert (loading.weights, loading.side_areas) == ((Weight("Cargo", 100, 15, 0, 2),), (SideArea(30, 6),))


def test_weights_follow_the_booklets_conventions(condition):
    (weight,) = condition(WEIGHT, '[conventions]\nx_origin = "midships"\nx_positive = "aft"\n').weights
    assert weight.x_m == 5


def test_namesakes_all_count(condition):
    weights = condition(WEIGHT * 2 + WEIGHT.replace("Cargo", "Cargo (2)")).weights
    assert [weight.name for weight in weights] == ["Cargo", "Cargo (3)", "Cargo (2)"]


def test_one_percent_over_capacity_is_full_and_more_is_an_error(condition):
    assert condition("[tank.t]\nmass_t = 48.48").tanks["t"].mass_t == 48.48
    with pytest.raises(InputError, match=r"trip.toml line 2: tank t cannot hold 48.5 t"):
        condition("[tank.t]\nmass_t = 48.5")


def test_all_faults_come_at_once(condition):
    with pytest.raises(InputError) as refusal:
        condition("water_density_t_m3 = 1025\n" + WEIGHT.replace("15", "150") + "[tank.tt]\nmass_t = 1")
    assert [fault.line for fault in refusal.value.faults] == [1, 5, 7]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("# nothing yet\n", "empty"),
        ("length_pp_m = 40", "a vessel file"),
        ("[tank.t]\nmass_t = 1\npercent = 5", "Keep one"),
        ("[tank.t]\ndensity_t_m3 = 1", "one of mass_t"),
        ("[tank.t]\nlevel_m = 20", "outside the tank's range"),
        (WEIGHT.replace("100", "-100"), "at least 0"),
        (WEIGHT.replace("z_m = 2\n", ""), "z_m is missing"),
        (WEIGHT.replace("[[weight]]", "[[weights]]"), "Did you mean weight?"),
    ],
)
def test_a_condition_that_cannot_be_meant_is_refused(condition, text, words):
    with pytest.raises(InputError) as refusal:
        condition(text)
    assert words in str(refusal.value)
