"""A righting curve for rolling a ship that has no hull."""

import math

import numpy as np


def wall_sided(gm_m, bm_m, deck_edge_deg=25.0):
    """Heel and GZ by the wall-sided formula, with the gain from form fading once the deck edge is under."""
    heel_deg = np.arange(0, 90.1, 0.25)
    heel, edge = np.radians(heel_deg), math.radians(deck_edge_deg)
    form_m = bm_m / 2 * np.tan(np.minimum(heel, edge)) ** 2 - bm_m * np.maximum(heel - edge, 0) ** 2
    return heel_deg, (gm_m + form_m) * np.sin(heel)
