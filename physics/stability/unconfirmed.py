"""Figures of the rules that could not be checked against the published text. docs/theory/criteria.md lists them too."""

# Wide, shallow ships: the least heel of the largest GZ, and the area up to it, 0.055 + 0.001·(30° − φmax) m·rad.
WIDE_SHALLOW_PEAK_DEG = 15.0
WIDE_SHALLOW_AREA_M_RAD = 0.055
WIDE_SHALLOW_AREA_M_RAD_PER_DEG = 0.001

# Weather criterion.
WIND_HEEL_SHARE_OF_DECK_EDGE = 0.8
FISHING_WIND_PA_BY_HEIGHT_M = ((1, 2, 3, 4, 5, 6), (316, 386, 429, 460, 485, 504))

# Passenger ships.
PASSENGER_MASS_KG = 75.0
TURNING_COEFFICIENT = 0.200

# Timber deck cargo: GM throughout the voyage.
TIMBER_GM_M = 0.10

# Fishing vessels under 30 m without curves: GM ≥ 0.53 + 2B·[0.075 − 0.37 f/B + 0.82 (f/B)² − 0.014 B/D − 0.032 ls/L].
SMALL_FISHING_GM_M = 0.53
SMALL_FISHING_TERMS = (0.075, -0.37, 0.82, -0.014, -0.032)

# Icing: what rails, spars and rigging add to the side area and to its moment.
ICING_RIGGING_AREA = 1.05
ICING_RIGGING_MOMENT = 1.10

# Tow-tripping: each coefficient is (slope, intercept, least, most).
TOW_TRIPPING_SPEED_KN = 5.0
TOW_TRACTION_BY_POSITION = (2.8, -0.28, 0.10, 1.00)
TOW_TRACTION_BY_HEEL = (1 / 3, 0.5, 1.0, float("inf"))
TOW_DRAG_DEPTH_BY_HEEL = (0.26, 0.30, 0.50, 0.83)
