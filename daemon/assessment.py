"""An assessment as it is published."""

from daemon.messages.loading import CriterionState, GzState, LoadingState
from physics.stability.results import Assessment, GzCurve, Verdict

# Far finer than any figure is known, and it keeps the payload short.
_DECIMALS = 5


def describe_assessment(assessment: Assessment) -> LoadingState:
    burden, waterline, windage = assessment.burden, assessment.waterline, assessment.windage
    required = assessment.required
    figures = {
        "displacement_t": burden and burden.displacement_t,
        "water_density_t_m3": burden and burden.water_density_t_m3,
        "ice_t": assessment.ice and assessment.ice.mass_t,
        "lcg_m": burden and burden.lcg_m,
        "tcg_m": burden and burden.tcg_m,
        "kg_m": burden and burden.kg_m,
        "draught_m": waterline and waterline.draught_m,
        "draught_fwd_m": waterline and waterline.draught_fwd_m,
        "draught_aft_m": waterline and waterline.draught_aft_m,
        "trim_m": waterline and waterline.trim_m,
        "heel_deg": waterline and waterline.heel_deg,
        "kmt_m": assessment.upright and assessment.upright.kmt_m,
        "gm_required_m": required.gm_m,
        "kg_max_m": required.kg_max_m,
        "windage_area_m2": windage and windage.area_m2,
        "windage_arm_m": windage and windage.arm_m,
        **{name: getattr(assessment, name) for name in _SAME_NAME},
    }
    return LoadingState.model_validate(
        {
            **{name: _rounded(figure) for name, figure in figures.items()},
            "name": assessment.name,
            "outcome": assessment.outcome.value,
            "reason": assessment.reason,
            "passed": assessment.passed,
            "notes": assessment.notes,
            "loll": assessment.loll,
            "gm_required_by": required.criterion,
            "gm_required_bound": required.bound.value,
            "gm_required_reason": required.reason,
            "flooding_opening": assessment.flooding_opening,
            "gz": _curve(assessment.gz),
            "gz_other_side": _curve(assessment.gz_other_side),
            "criteria": [_criterion(verdict) for verdict in assessment.criteria],
        }
    )


_SAME_NAME = (
    "kg_rise_m",
    "freeboard_m",
    "load_line_margin_m",
    "propeller_immersion_percent",
    "gm_solid_m",
    "free_surface_correction_m",
    "gm_m",
    "gz_max_m",
    "gz_max_angle_deg",
    "vanishing_angle_deg",
    "range_deg",
    "capsizing_lever_m",
    "flooding_angle_deg",
    "deck_edge_angle_deg",
    "wind_lever_m",
)


def _rounded(figure: float | None) -> float | None:
    # Adding zero turns −0.0 into 0.0.
    return None if figure is None else round(float(figure), _DECIMALS) + 0.0


def _curve(curve: GzCurve | None) -> GzState:
    if curve is None:
        return GzState()
    return GzState(
        side=curve.side.value,
        heel_deg=curve.heel_deg.tolist(),
        gz_m=(curve.gz_m.round(_DECIMALS) + 0.0).tolist(),
        dynamic_m_rad=(curve.dynamic_m_rad.round(_DECIMALS) + 0.0).tolist(),
    )


def _criterion(verdict: Verdict) -> CriterionState:
    return CriterionState(
        id=verdict.id,
        title=verdict.title,
        value=_rounded(verdict.value),
        limit=_rounded(verdict.limit),
        margin=_rounded(verdict.margin),
        unit=verdict.unit,
        passed=verdict.passed,
        reason=verdict.reason,
    )
