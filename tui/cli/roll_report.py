"""What `keelwatch roll` found in one record, in words or as JSON."""

from pathlib import Path
from typing import NamedTuple

from physics.roll.radius import MeasuredGm, RadiusSource, RollRadius
from physics.roll.result import SIGMAS_90, PeriodEstimate

_WHOLE_SHARE = 0.9


class RollFinding(NamedTuple):
    """`first_s` and `last_s` are the file's own earliest and latest times."""

    path: Path
    source: str
    first_s: float
    last_s: float
    estimate: PeriodEstimate
    radius: RollRadius | None
    gm: MeasuredGm | None


def roll_json(finding: RollFinding) -> dict[str, object]:
    estimate, radius, gm = finding.estimate, finding.radius, finding.gm
    record = {
        "file": str(finding.path),
        "usable": estimate.usable,
        "reason": estimate.reason,
        "period_s": estimate.period_s,
        "period_low_s": estimate.period_low_s,
        "period_high_s": estimate.period_high_s,
        "gm_m": gm and gm.gm_m,
        "gm_low_m": gm and gm.gm_low_m,
        "gm_high_m": gm and gm.gm_high_m,
        "radius_m": radius and radius.radius_m,
        "radius_source": radius and radius.source,
        "calibrated": radius and radius.calibrated,
        "method": estimate.method,
        "refusal": estimate.refusal,
        "damping_ratio": estimate.damping_ratio,
        "wave_period_s": estimate.encounter_period_s,
        "roll_rms_deg": estimate.roll_rms_deg,
        "mean_heel_deg": estimate.mean_heel_deg,
        "source": finding.source,
        "start_s": estimate.start_s,
        "end_s": estimate.end_s,
    }
    return {key: round(value, 4) if isinstance(value, float) else value for key, value in record.items()}


def roll_report(finding: RollFinding) -> str:
    estimate, radius, gm = finding.estimate, finding.radius, finding.gm
    rows = {"No period": estimate.reason}
    if estimate.usable:
        interval = f"90 %: {estimate.period_low_s:.2f} to {estimate.period_high_s:.2f} s"
        rows["Natural period"] = f"{estimate.period_s:.2f} s ({interval})"
    if estimate.method == "free-decay":
        rows["Free decay"] = f"damping {100 * (estimate.damping_ratio or 0):.2f} % of critical"
    if gm:
        warning = "" if gm.calibrated else ", uncalibrated"
        rows["GM"] = f"{gm.gm_m:.2f} m (90 %: {gm.gm_low_m:.2f} to {gm.gm_high_m:.2f} m){warning}"
    if radius and estimate.usable:
        rows["Roll radius"] = _radius(radius)
    rows["Motion"], rows["Part used"] = _motion(estimate), _part(finding)
    return "\n".join([str(finding.path), *(f"  {name:<16}{text}" for name, text in rows.items() if text)])


def _radius(radius: RollRadius) -> str:
    origin = {
        RadiusSource.VESSEL: "as stated",
        RadiusSource.CALIBRATION: f"from the known GM; in vessel.toml, [roll] radius_m = {radius.radius_m:.2f}",
        RadiusSource.FORMULA: "from rough formulas; --known-gm finds her own",
    }
    return f"{radius.radius_m:.2f} m ± {100 * SIGMAS_90 * radius.relative_sigma:.0f} %, {origin[radius.source]}"


def _motion(estimate: PeriodEstimate) -> str | None:
    if estimate.roll_rms_deg is None or estimate.mean_heel_deg is None:
        return None
    heel_deg = round(estimate.mean_heel_deg, 1)
    about = f"{abs(heel_deg):.1f}° to {'starboard' if heel_deg > 0 else 'port'}" if heel_deg else "upright"
    waves = f"; waves met every {estimate.encounter_period_s:.1f} s" if estimate.encounter_period_s else ""
    return f"{estimate.roll_rms_deg:.2f}° rms about {about}{waves}"


def _part(finding: RollFinding) -> str | None:
    start_s, end_s, length_s = finding.estimate.start_s, finding.estimate.end_s, finding.last_s - finding.first_s
    if start_s is None or end_s is None or end_s - start_s >= _WHOLE_SHARE * length_s:
        return None
    start, end = ((time_s - finding.first_s) / 60 for time_s in (start_s, min(end_s, finding.last_s)))
    return f"minutes {start:.1f} to {end:.1f} of {length_s / 60:.1f}"
