"""What slack tanks cost in stability."""

from collections.abc import Iterable

from physics.tanks.interface import Liquid


def free_surface_correction_m(liquids: Iterable[Liquid], displacement_t: float) -> float:
    """Virtual rise of G from liquid that runs to the low side: Σ ρ·i / Δ."""
    return sum(liquid.density_t_m3 * liquid.transverse_inertia_m4 for liquid in liquids) / displacement_t


def longitudinal_correction_m(liquids: Iterable[Liquid], displacement_t: float) -> float:
    """The same for liquid that runs to the low end."""
    return sum(liquid.density_t_m3 * liquid.longitudinal_inertia_m4 for liquid in liquids) / displacement_t
