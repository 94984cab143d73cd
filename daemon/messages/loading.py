"""The calculated view of the ship: both `assess --json` and `state.loading`."""

from typing import Literal

from pydantic import Field

from daemon.messages.base import Message


class GzState(Message):
    """Righting levers towards the side of the list."""

    side: Literal["port", "starboard"] = Field(default="starboard", description="The side to which she is heeled.")
    heel_deg: list[float] = Field(default_factory=list, description="Heel from upright towards that side.")
    gz_m: list[float] = Field(default_factory=list, description="Lever at each heel, positive when it rights her.")
    dynamic_m_rad: list[float] = Field(default_factory=list, description="Area under the curve up to each heel.")


class CriterionState(Message):
    """One stability criterion."""

    id: str = Field(description="Its lasting name, such as area_0_30.")
    title: str = Field(default="", description="What it measures, in words.")
    value: float | None = Field(default=None, description="What the ship has.")
    limit: float | None = Field(default=None, description="What the rule asks.")
    margin: float | None = Field(default=None, description="Distance from the limit, positive on the safe side.")
    unit: str = Field(default="", description="Unit of value, limit and margin.")
    passed: bool | None = Field(default=None, description="Null when it was not assessed, which is never a pass.")
    reason: str | None = Field(default=None, description="Why it was not assessed, or what qualifies the result.")


class LoadingState(Message):
    """Floating position and stability worked out from the weights aboard. What is not known is null."""

    name: str = Field(default="", description="Name of the loading condition.")
    outcome: str = Field(description="floating, sinks, capsizes, no-convergence, outside-tables or no-data.")
    reason: str | None = Field(default=None, description="Why the outcome is not floating.")
    passed: bool = Field(
        default=False, description="She floats without a loll and meets all her criteria, one at least."
    )
    notes: list[str] = Field(default_factory=list, description="Assumptions and limits behind these figures.")

    displacement_t: float | None = Field(default=None, description="Mass of the ship and all aboard.")
    water_density_t_m3: float | None = Field(default=None, description="Density of the water she floats in.")
    ice_t: float | None = Field(default=None, description="Icing allowance included in the displacement.")
    lcg_m: float | None = Field(default=None, description="Centre of gravity forward of the aft perpendicular.")
    tcg_m: float | None = Field(default=None, description="Centre of gravity to starboard of the centreline.")
    kg_m: float | None = Field(default=None, description="Solid centre of gravity above the baseline.")
    kg_rise_m: float = Field(
        default=0.0,
        description="A measured loss of GM, taken as a rise of G. The heel, the GZ curve and the criteria include it; "
        "kg_m, gm_solid_m and gm_m do not.",
    )

    draught_m: float | None = Field(default=None, description="Draught at midships.")
    draught_fwd_m: float | None = Field(default=None, description="Draught at the forward perpendicular.")
    draught_aft_m: float | None = Field(default=None, description="Draught at the aft perpendicular.")
    trim_m: float | None = Field(default=None, description="Forward less aft draught: negative by the stern.")
    heel_deg: float | None = Field(default=None, description="Heel at rest, positive to starboard.")
    loll: bool = Field(
        default=False, description="GM is negative, so the heel is an angle of loll and she may flop over."
    )
    freeboard_m: float | None = Field(default=None, description="Least height of the deck edge above the water.")
    load_line_margin_m: float | None = Field(
        default=None, description="Load line above the water; negative if overloaded."
    )
    propeller_immersion_percent: float | None = Field(
        default=None, description="Depth of the lower blade tip as a share of the diameter: 100 is just covered."
    )

    kmt_m: float | None = Field(default=None, description="Transverse metacentre above the baseline.")
    gm_solid_m: float | None = Field(default=None, description="GM before the free-surface correction.")
    free_surface_correction_m: float | None = Field(default=None, description="Loss of GM to slack tanks.")
    gm_m: float | None = Field(default=None, description="GM corrected for free surface.")
    gm_required_m: float | None = Field(default=None, description="Least corrected GM; see gm_required_bound.")
    gm_required_by: str | None = Field(default=None, description="Id of the criterion that sets gm_required_m.")
    gm_required_bound: Literal["complete", "at-least", "unattainable", "unknown"] = Field(
        default="unknown",
        description="complete: it meets every criterion. at-least: some were not assessed, so more may be needed. "
        "unattainable: no GM meets them all.",
    )
    gm_required_reason: str | None = Field(default=None, description="Why the bound is not complete.")
    kg_max_m: float | None = Field(default=None, description="Largest solid KG that meets every criterion.")

    gz: GzState = Field(default_factory=GzState, description="The GZ curve; its lists are empty when there is none.")
    gz_other_side: GzState = Field(default_factory=GzState, description="The GZ curve away from the list.")
    gz_max_m: float | None = Field(default=None, description="Largest lever on the curve.")
    gz_max_angle_deg: float | None = Field(default=None, description="Heel of the largest lever.")
    vanishing_angle_deg: float | None = Field(
        default=None, description="Heel at which GZ returns to zero, if on the curve."
    )
    range_deg: float | None = Field(
        default=None, description="From rest to the vanishing angle, or else the curve's end."
    )
    capsizing_lever_m: float | None = Field(
        default=None, description="Largest sudden lever she survives short of flooding."
    )
    flooding_angle_deg: float | None = Field(
        default=None, description="Least heel, to either side, that floods an opening."
    )
    flooding_opening: str | None = Field(default=None, description="The opening that floods first.")
    deck_edge_angle_deg: float | None = Field(default=None, description="Heel at which the deck edge goes under.")
    windage_area_m2: float | None = Field(default=None, description="Side area above water.")
    windage_arm_m: float | None = Field(
        default=None, description="Height of its centre above that of the underwater side."
    )
    wind_lever_m: float | None = Field(
        default=None, description="Heeling lever of the weather criterion's steady wind."
    )
    criteria: list[CriterionState] = Field(default_factory=list, description="Each criterion that applies.")
