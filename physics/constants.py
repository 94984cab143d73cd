"""Constants of nature and of the trade."""

GRAVITY_M_S2 = 9.81
SEA_WATER_T_M3 = 1.025
KNOT_M_S = 1852 / 3600
FOOT_M = 0.3048
