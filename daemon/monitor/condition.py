"""A loading as it is sent in a command or saved, and back."""

from dataclasses import asdict

from daemon.messages.commands import ConditionEntry, SideAreaEntry, TankEntry, WeightEntry
from physics.loading import Contents, Loading, SideArea, Weight


def condition_entry(loading: Loading) -> ConditionEntry:
    return ConditionEntry(
        name=loading.name,
        water_density_t_m3=loading.water_density_t_m3,
        weights=[WeightEntry(**asdict(weight)) for weight in loading.weights],
        side_areas=[SideAreaEntry(area_m2=side.area_m2, z_m=side.z_m) for side in loading.side_areas],
        icing=loading.icing,
        tanks={id: TankEntry(**asdict(contents)) for id, contents in loading.tanks.items()},
    )


def loading_from(entry: ConditionEntry) -> Loading:
    return Loading(
        name=entry.name,
        water_density_t_m3=entry.water_density_t_m3,
        weights=tuple(Weight(**weight.model_dump()) for weight in entry.weights),
        side_areas=tuple(SideArea(area_m2=side.area_m2, z_m=side.z_m) for side in entry.side_areas),
        icing=entry.icing,
        tanks={id: Contents(**contents.model_dump()) for id, contents in entry.tanks.items()},
    )
